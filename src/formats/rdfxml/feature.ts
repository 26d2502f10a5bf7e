/** RDF/XML. */
import { inAscii } from '../output/ascii.js';
import type { WriterSettings } from '../output/write.js';
import type { QuadWriter } from '../output/writer.js';
import type { SyntaxReading } from '../syntax.js';
import { RdfXmlReader } from './reader.js';
import { RdfXmlWriter } from './writer.js';

export const createReader: SyntaxReading['createReader'] = (_, context, __, services) =>
  new RdfXmlReader(context, !services.isWrittenBack);

export function configureWriter({ prefixes, baseIri, ascii }: WriterSettings): () => QuadWriter {
  const create = (): QuadWriter => new RdfXmlWriter(prefixes, baseIri, ascii);
  return ascii ? () => inAscii(create(), 'xml') : create;
}
