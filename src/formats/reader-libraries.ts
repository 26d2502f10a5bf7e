import * as jsonld from './jsonld/reader.js';
import * as rdfxml from './rdfxml/reader.js';
import type { ReaderLibraries } from './input/read.js';

/** Imported statically, since a service worker has no `import()`. */
export const READER_LIBRARIES: ReaderLibraries = {
  jsonld: async () => jsonld,
  rdfxml: async () => rdfxml,
};
