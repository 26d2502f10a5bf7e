import type * as RDF from '@rdfjs/types';
import { messageOf, publicUrl } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import type { Fetcher, WebDocument } from '../../rpc/fetch.js';
import type { Chunk } from '../../formats/input/input.js';
import { JsonResultsReader, type ResultTable } from '../../formats/results/json-reader.js';

const ACCEPT = 'application/sparql-results+json, application/json;q=0.9';

/** The most of a body that is read between two charges. */
const SLICE_LENGTH = 65_536;

/**
 * Asks a SPARQL endpoint for the rows of a SELECT. `charge` is told of each rise in the memory held, and what it
 * throws passes through. Every fault of the answer is `NETWORK`.
 */
export async function queryService(
  fetcher: Fetcher,
  endpoint: string,
  query: string,
  charge: (bytes: number) => void,
): Promise<ResultTable> {
  const { table, headers } = await readAnswer(fetcher, endpoint, query, charge);
  // Virtuoso cuts an answer at a number of rows that it is configured with, and says so only here.
  const cap = headers['x-sparql-maxrows'];
  if (cap !== undefined && !(table.rows.length < Number(cap))) {
    throw badAnswer(endpoint, 'is incomplete:', new Error(`the server cut it at ${cap} rows.`));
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
): Promise<{ table: ResultTable; headers: WebDocument['headers'] }> {
  // A form is the one kind of POST that all servers take, and it needs no CORS preflight.
  const { chunks, headers } = await fetcher({ url: endpoint, accept: ACCEPT, form: { query } });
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
  return { table: reader.table(), headers };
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
