/** JSON-LD. */
import { linkedUrl } from '../input/links.js';
import { inAscii } from '../output/ascii.js';
import type { WriterSettings } from '../output/write.js';
import type { QuadWriter } from '../output/writer.js';
import type { SyntaxReading } from '../syntax.js';
import { contextOfPrefixes, OutputContext } from './output-context.js';
import { JsonLdReader } from './reader.js';
import { JsonLdWriter } from './writer.js';

const CONTEXT_RELATION = 'http://www.w3.org/ns/json-ld#context';

export const createReader: SyntaxReading['createReader'] = (_, context, options, services) => {
  const { contexts, contentType, link, url } = options;
  const isPlainJson = !/^application\/ld\+json/i.test(contentType ?? '');
  const linked = isPlainJson ? linkedUrl(link, url, CONTEXT_RELATION) : undefined;
  return new JsonLdReader(context, { ...services, given: contexts }, linked);
};

export function configureWriter({ context, prefixes, baseIri, ascii }: WriterSettings): () => QuadWriter {
  const output = new OutputContext(context ?? contextOfPrefixes(prefixes), baseIri);
  const create = (): QuadWriter => new JsonLdWriter(output);
  return ascii ? () => inAscii(create(), 'json') : create;
}
