/** N-Quads and N-Triples. */
import { inAscii } from '../output/ascii.js';
import type { WriterSettings } from '../output/write.js';
import type { QuadWriter } from '../output/writer.js';
import type { SyntaxReading } from '../syntax.js';
import { NQuadsReader } from './reader.js';
import { NQuadsWriter } from './writer.js';

type LineFormat = 'nquads' | 'ntriples';

export const createReader: SyntaxReading['createReader'] = (format, context) =>
  new NQuadsReader(format as LineFormat, context);

export function configureWriter({ format, ascii }: WriterSettings): () => QuadWriter {
  const create = (): QuadWriter => new NQuadsWriter(format as LineFormat);
  return ascii ? () => inAscii(create(), 'turtle') : create;
}
