import type * as RDF from '@rdfjs/types';
import { describe } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import { BOOLEAN, checkOptions } from '../../errors/options.js';
import { ignore } from '../../tasks/serial.js';
import { encodeTerm } from '../../terms/objects/encode.js';
import { toByteStream } from '../output/byte-stream.js';
import { CsvResultsWriter } from './csv-writer.js';
import { JsonResultsWriter } from './json-writer.js';
import { TsvResultsWriter } from './tsv-writer.js';
import type { ResultsWriter } from './writer.js';
import { XmlResultsWriter } from './xml-writer.js';

/** The formats of SPARQL results. */
export type ResultsFormat = 'json' | 'xml' | 'csv' | 'tsv';

/** What `serializeResults` needs of the result of `select`. */
export interface SerializableRows {
  /** The names of the columns, in order. */
  variables(): Promise<readonly string[]>;
  /** The rows, an array at a time. */
  batches(): AsyncIterable<readonly Readonly<Partial<Record<string, RDF.Term>>>[]>;
}

/** What `select`, `ask` or `query` gives. The quads of a CONSTRUCT or DESCRIBE are refused when they are read. */
export type SerializableResults =
  | SerializableRows
  | boolean
  | { readonly form: 'select'; readonly rows: SerializableRows }
  | { readonly form: 'ask'; readonly answer: boolean }
  | { readonly form: 'construct' | 'describe' };

/** The options of `serializeResults`. */
export interface SerializeResultsOptions {
  /** In CSV and TSV, puts an apostrophe before text that a spreadsheet would run as a formula. Numbers stay. */
  escapeFormulas?: boolean;
}

/** A chunk ends with the row that takes it past this many characters. */
const CHUNK_LENGTH = 65_536;

/**
 * The results of a SELECT or an ASK as a document in UTF-8. Rows are fetched as the stream is read, cancelling it ends
 * the query, and a failure of the query is the stream's. A wrong format or option throws at once.
 *
 * @example
 * const rows = store.select('SELECT ?name { ex:ada ex:name ?name }', { prefixes: { ex } });
 * const csv = await new Response(serializeResults(rows, 'csv')).text();
 * console.log(csv.trim().split('\r\n')); // name,Ada Lovelace
 */
export function serializeResults(
  results: SerializableResults | PromiseLike<SerializableResults>,
  format: ResultsFormat,
  options: SerializeResultsOptions = {},
): ReadableStream<Uint8Array<ArrayBuffer>> {
  // The stream reports a rejection, however much later it is read.
  const settled = Promise.resolve(results);
  settled.catch(ignore);
  checkOptions('serializeResults', options, { escapeFormulas: BOOLEAN });
  return toByteStream(documentText(settled, createWriter(format, options.escapeFormulas ?? false)));
}

function createWriter(format: ResultsFormat, escapeFormulas: boolean): ResultsWriter {
  switch (format) {
    case 'json':
      return new JsonResultsWriter();
    case 'xml':
      return new XmlResultsWriter();
    case 'csv':
      return new CsvResultsWriter(escapeFormulas);
    case 'tsv':
      return new TsvResultsWriter(escapeFormulas);
    default:
      throw new SixfoldError(
        'INVALID_ARGUMENT',
        `The format of results is "json", "xml", "csv" or "tsv", not ${describe(format)}.`,
      );
  }
}

async function* documentText(results: Promise<unknown>, writer: ResultsWriter): AsyncGenerator<string, void> {
  const answer = answerOf(await results);
  if (typeof answer === 'boolean') return yield writer.boolean(answer);

  const variables = await answer.variables();
  // The head waits for the first rows, so that a query that fails at its start has written nothing.
  let text = writer.head(variables);
  for await (const rows of answer.batches()) {
    for (const row of rows) {
      // A variable may be named `constructor`.
      const terms = variables.map((name) => (Object.hasOwn(row, name) ? row[name] : undefined));
      text += writer.row(terms.map((term) => (term === undefined ? term : encodeTerm(term, 'object'))));
      if (text.length < CHUNK_LENGTH) continue;
      yield text;
      text = '';
    }
    if (text) yield text;
    text = '';
  }
  text += writer.finish();
  if (text) yield text;
}

/** By shape, so that this entry needs nothing of the client. */
function answerOf(results: unknown): SerializableRows | boolean {
  const { form, rows, answer } = Object(results);
  const inner = form === 'select' ? rows : form === 'ask' ? answer : results;
  if (typeof inner === 'boolean') return inner;
  const hasBatches = typeof inner?.batches === 'function';
  if (hasBatches && typeof inner.variables === 'function') return inner;
  throw new SixfoldError(
    'INVALID_ARGUMENT',
    hasBatches || form === 'construct' || form === 'describe'
      ? 'Only a SELECT or an ASK has SPARQL results. Write quads in an RDF format, such as Turtle.'
      : `serializeResults takes what select, ask or query gives, not ${describe(results)}.`,
  );
}
