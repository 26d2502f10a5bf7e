import { messageOf, publicUrl } from '../../errors/describe.js';
import { hasCode, SixfoldError } from '../../errors/error.js';
import type { Fetcher, WebDocument } from '../../rpc/fetch.js';
import type { Chunk } from '../../formats/input/input.js';
import { movedUrl, wasRedirected } from '../../formats/redirects.js';
import {
  type JsonResultsOptions,
  JsonResultsReader,
  type ResultTable,
} from '../../formats/results/json-reader.js';
import { valueOfTerm } from '../../terms/encoded-term.js';

const ACCEPT = 'application/sparql-results+json, application/json;q=0.9';

/** Row caps are round numbers. */
const CAP_STEP = 5;

/** The most of a body that is read between two charges. */
const SLICE_LENGTH = 65_536;

/** The rows of a SELECT. */
interface ServiceAnswer extends ResultTable {
  /** How many more rows there were, each with a term that RDF does not allow. */
  readonly leftOut: number;
  /** If the endpoint did not give all the rows, the `NETWORK` error that says so. */
  readonly incomplete?: SixfoldError;
}

/** What to ask an endpoint: the text before SELECT, and what goes between the braces of WHERE. */
interface ServiceQuery {
  readonly prologue: string;
  readonly where: string;
}

/**
 * Asks a SPARQL endpoint for the solutions of a pattern. `charge` is told of each rise in the memory held, and what it
 * throws passes through. Every fault of the answer is `NETWORK`. `count` is the number of solutions, if that is known.
 */
export async function queryService(
  fetcher: Fetcher,
  endpoint: string,
  query: ServiceQuery,
  charge: (bytes: number) => void,
  count?: number,
): Promise<ServiceAnswer> {
  let leftOut = 0;
  const text = `${query.prologue} SELECT * WHERE { ${query.where} }`;
  const { table, headers, type } = await readAnswer(fetcher, endpoint, text, charge, {
    onInvalidRow: () => leftOut++,
  });
  const length = table.rows.length + leftOut;
  const cutShort = (reason: string): ServiceAnswer => {
    const message = `The answer of ${publicUrl(endpoint)} is incomplete: ${reason}. Make the pattern more selective.`;
    return { ...table, leftOut, incomplete: new SixfoldError('NETWORK', message) };
  };

  // Virtuoso says in these two headers, and only there, that it has stopped at its limit of time or of rows.
  if (headers['x-sql-state']) return cutShort('the server ran out of time');
  const cap = headers['x-sparql-maxrows'];
  if (cap !== undefined && !(length < Number(cap))) return cutShort(`the server cut it at ${cap} rows`);
  // Other servers say nothing, and across origins the headers are hidden.
  if (cap === undefined && length > 0 && length % CAP_STEP === 0) {
    count ??= await countSolutions(fetcher, endpoint, query, charge).catch((error: unknown) => {
      // Where a header could have been seen, its absence is the best evidence that is left.
      if (type === 'cors' || hasCode(error, 'ABORTED') || hasCode(error, 'LIMIT')) throw error;
      return undefined;
    });
  }
  return length < (count ?? 0) ? cutShort(`the server cut it at ${length} rows`) : { ...table, leftOut };
}

/** Undefined if the endpoint's answer is no count. */
export async function countSolutions(
  fetcher: Fetcher,
  endpoint: string,
  { prologue, where }: ServiceQuery,
  charge: (bytes: number) => void,
): Promise<number | undefined> {
  const text = `${prologue} SELECT (COUNT(*) AS ?__count) WHERE { ${where} }`;
  const { table, headers } = await readAnswer(fetcher, endpoint, text, charge);
  const term = table.rows[0]?.[table.variables.indexOf('__count')];
  const count = term === undefined || headers['x-sql-state'] ? NaN : Number(valueOfTerm(term));
  return Number.isInteger(count) ? count : undefined;
}

/** Reads the answer to any SELECT. The caller checks for itself whether it has all the rows. */
export async function readAnswer(
  fetcher: Fetcher,
  endpoint: string,
  query: string,
  charge: (bytes: number) => void,
  options?: JsonResultsOptions,
): Promise<{ table: ResultTable } & Pick<WebDocument, 'headers' | 'type'>> {
  const { chunks, headers, type } = await send(fetcher, endpoint, query);
  const reader = new JsonResultsReader(options);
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
