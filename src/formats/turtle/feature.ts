/** Turtle and TriG. */
import { inAscii } from '../output/ascii.js';
import type { WriterSettings } from '../output/write.js';
import type { QuadWriter } from '../output/writer.js';
import type { SyntaxReading } from '../syntax.js';
import { Abbreviator } from './abbreviator.js';
import { DetectingReader } from './detecting-reader.js';
import { PrettyTurtleWriter } from './pretty-writer.js';
import { TurtleReader } from './reader.js';
import { TurtleWriter } from './writer.js';

export { checkPrettySize } from './pretty-writer.js';

type TurtleFormat = 'turtle' | 'trig';

export const createReader: SyntaxReading['createReader'] = (format, context) =>
  format ? new TurtleReader(format as TurtleFormat, context) : new DetectingReader(context);

export function configureWriter({
  format,
  prefixes,
  baseIri,
  pretty,
  ascii,
}: WriterSettings): () => QuadWriter {
  const abbreviator = new Abbreviator(prefixes, baseIri, ascii);
  const create = (): QuadWriter =>
    new (pretty ? PrettyTurtleWriter : TurtleWriter)(format as TurtleFormat, abbreviator);
  return ascii ? () => inAscii(create(), 'turtle') : create;
}
