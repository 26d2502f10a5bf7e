/** What each syntax's `feature.ts` exports. */
import type { Format } from './format.js';
import type { ReadOptions, ReadServices } from './input/read.js';
import type { QuadReader, ReadContext } from './input/reader.js';
import type { WriterSettings } from './output/write.js';
import type { QuadWriter } from './output/writer.js';

export interface SyntaxReading {
  /** Without a format, the reader tells Turtle, TriG, N-Triples and N-Quads apart as it goes. */
  createReader(
    format: Format | undefined,
    context: ReadContext,
    options: ReadOptions,
    services: ReadServices,
  ): QuadReader;
}

export interface SyntaxWriting {
  /** Gives a function that makes a writer for each document. */
  configureWriter(settings: WriterSettings): () => QuadWriter;
}

export type SyntaxName = 'nquads' | 'turtle' | 'jsonld' | 'rdfxml';

/** The feature that reads and writes a format. */
export function syntaxOf(format: Format | undefined): SyntaxName {
  if (format === undefined || format === 'trig') return 'turtle';
  return format === 'ntriples' ? 'nquads' : format;
}
