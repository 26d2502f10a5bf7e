import type { Reader } from 'sixfold';
import { createSerializer, type ResultsFormat, serializeResults } from 'sixfold/formats';
import { button, select } from '../../ui/controls.js';
import { download } from '../../ui/download.js';
import { row } from '../../ui/layout.js';
import { RDF_FORMATS } from '../data/formats.js';
import { type Answer, OPTIONS } from './run.js';

const FORMATS = {
  solutions: { csv: 'CSV', tsv: 'TSV', json: 'JSON', xml: 'XML' },
  boolean: { json: 'JSON', xml: 'XML' },
  triples: RDF_FORMATS,
};

async function serialize(
  reader: Reader,
  text: string,
  format: string,
  signal: AbortSignal,
): Promise<ReadableStream<Uint8Array>> {
  const result = await reader.query(text, { ...OPTIONS, signal });
  if (!('quads' in result))
    return serializeResults(result, format as ResultsFormat, { escapeFormulas: true });
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  const output = createSerializer({ format, prefixes: OPTIONS.prefixes }).to(writable);
  // A failure reaches the reader through the stream.
  output
    .write(result.quads)
    .then(
      () => output.finish(),
      (error) => output.abort(error),
    )
    .catch(() => {});
  return readable;
}

/** Runs the query again into a file, so that the file is not held to the table's limit. */
export function downloadControls(
  reader: Reader,
  text: string,
  kind: NonNullable<Answer['kind']>,
): HTMLElement {
  const formats = select(FORMATS[kind]);
  formats.setAttribute('aria-label', 'Format of the download');
  if (kind === 'triples') formats.value = 'ttl';
  return row(
    formats,
    button('Download', () =>
      download(`results.${formats.value}`, (signal) => serialize(reader, text, formats.value, signal)),
    ),
  );
}
