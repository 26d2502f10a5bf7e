/** The terms of the RDF vocabulary that give a graph its structure. */
import { encodeIri } from './encoded-term.js';
import { RDF_NS } from './namespaces.js';

export const [RDF_TYPE, RDF_FIRST, RDF_REST, RDF_NIL, RDF_REIFIES] = [
  'type',
  'first',
  'rest',
  'nil',
  'reifies',
].map((name) => encodeIri(RDF_NS + name));
