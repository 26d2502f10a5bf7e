import type * as RDF from '@rdfjs/types';
import { messageOf, publicUrl } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import type { Fetcher, WebDocument } from '../../rpc/fetch.js';
import type { Chunk } from '../../formats/input/input.js';
import { movedUrl, wasRedirected } from '../../formats/redirects.js';
import { JsonResultsReader, type ResultTable } from '../../formats/results/json-reader.js';
import { ignore } from '../../tasks/serial.js';
import { valueOfTerm } from '../../terms/encoded-term.js';

const ACCEPT = 'application/sparql-results+json, application/json;q=0.9';

/** Row caps are round numbers. */
const CAP_STEP = 5;

/** The most of a body that is read between two charges. */
const SLICE_LENGTH = 65_536;

/**
 * Asks a SPARQL endpoint for the rows of a SELECT. `charge` is told of each rise in the memory held, and what it
 * throws passes through. Every fault of the answer is `NETWORK`. `countQuery` counts the same rows.
 */
export async function queryService(
  fetcher: Fetcher,
  endpoint: string,
  query: string,
  charge: (bytes: number) => void,
  countQuery?: string,
): Promise<ResultTable> {
  const { table, headers, type } = await readAnswer(fetcher, endpoint, query, charge);
  // Virtuoso cuts an answer at a number of rows that it is configured with, and says so only here.
  const cap = headers['x-sparql-maxrows'];
  if (cap !== undefined && !(table.rows.length < Number(cap))) {
    throw badAnswer(endpoint, 'is incomplete:', new Error(`the server cut it at ${cap} rows.`));
  }
  // Across origins that header is hidden, so an answer whose length could be a cap is checked against a count.
  const { length } = table.rows;
  if (cap === undefined && type === 'cors' && countQuery && length > 0 && length % CAP_STEP === 0) {
    const count = (await readAnswer(fetcher, endpoint, countQuery, ignore)).table.rows[0]?.[0];
    if (count !== undefined && Number(valueOfTerm(count)) > length)
      throw badAnswer(endpoint, 'is incomplete:', new Error(`the server cut it at ${length} rows.`));
  }
  return table;
}

/** As `queryService`, for a caller that checks for itself whether it has all the rows. */
export async function readAnswer(
  fetcher: Fetcher,
  endpoint: string,
  query: string,
  charge: (bytes: number) => void,
  blankNodes?: Map<string, RDF.BlankNode>,
): Promise<{ table: ResultTable } & Pick<WebDocument, 'headers' | 'type'>> {
  const { chunks, headers, type } = await send(fetcher, endpoint, query);
  const reader = new JsonResultsReader(blankNodes);
  let charged = 0;

  function read(step: () => void): void {
    try {
      step();
    } catch (cause) {
      throw badAnswer(endpoint, 'is not usable as SPARQL JSON results.', cause);
    }
    const rise = reader.heldBytes - charged;
    if (rise <= 0) return;
    charged += rise;
    charge(rise);
  }

  for await (const slice of slicesOf(chunks, endpoint)) read(() => reader.push(slice));
  read(() => reader.finish());
  return { table: reader.table(), headers, type };
}

/** On a 301, 302 or 303 `fetch` drops the body of a POST, so the query is sent again. */
async function send(fetcher: Fetcher, endpoint: string, query: string): Promise<WebDocument> {
  // A form is the one kind of POST that all servers take, and it needs no CORS preflight.
  const post = (url: string): Promise<WebDocument> => fetcher({ url, accept: ACCEPT, form: { query } });
  let answer = await post(endpoint);
  if (wasRedirected(endpoint, answer) && !answer.contentType?.includes('sparql-results+json')) {
    const moved = movedUrl(endpoint, answer);
    const asGet = `${endpoint}${endpoint.includes('?') ? '&' : '?'}${new URLSearchParams({ query })}`;
    answer = await (moved ? post(moved) : fetcher({ url: asGet, accept: ACCEPT }));
  }
  if ((answer.status ?? 200) < 300) return answer;
  throw new SixfoldError(
    'NETWORK',
    `The server answered ${answer.status} for ${publicUrl(answer.url)}, not a document.`,
  );
}

async function* slicesOf(chunks: AsyncIterable<Chunk>, endpoint: string): AsyncGenerator<Chunk, void> {
  try {
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length; at += SLICE_LENGTH) yield chunk.slice(at, at + SLICE_LENGTH);
    }
  } catch (cause) {
    throw cause instanceof SixfoldError ? cause : badAnswer(endpoint, 'broke off:', cause);
  }
}

function badAnswer(endpoint: string, problem: string, cause: unknown): SixfoldError {
  return new SixfoldError('NETWORK', `The answer of ${publicUrl(endpoint)} ${problem} ${messageOf(cause)}`, {
    cause,
  });
}
