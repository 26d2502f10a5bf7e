import type { Libraries } from './libraries.js';

/** In the worker's one file, these imports fetch nothing: they only put off running the modules. */
export const LAZY_LIBRARIES: Libraries = {
  sparql: () => import('../sparql/syntax/parse.js'),
  jsonld: () => import('../formats/jsonld/reader.js'),
  rdfxml: () => import('../formats/rdfxml/reader.js'),
};
