/** Pending edits as the patch of a document. Precondition: they have neither blank nodes nor triple terms. */
import { DEFAULT_GRAPH, valueOfTerm } from '../../terms/encoded-term.js';
import { isBareLiteral, termText } from '../../terms/term-text.js';
import type { TripleEdits } from '../replica/triples.js';
import { block, dataUpdate, type TextOf } from './text.js';

/**
 * Booleans and numbers go in their short form: Node Solid Server reads `"true"^^xsd:boolean` as false. Those with a
 * plus sign or a capital do not, since a SPARQL parser may change these.
 */
const shortText: TextOf = (term) =>
  isBareLiteral(term) && !/^\+|E/.test(valueOfTerm(term)) ? valueOfTerm(term) : termText(term);

export const sparqlPatch = (edits: TripleEdits): string =>
  dataUpdate(edits, DEFAULT_GRAPH, shortText, shortText);

export function n3Patch({ added, removed }: TripleEdits): string {
  const deletes = removed.length > 0 ? ` ;\nsolid:deletes ${block(removed, DEFAULT_GRAPH, shortText)}` : '';
  const inserts = added.length > 0 ? ` ;\nsolid:inserts ${block(added, DEFAULT_GRAPH, shortText)}` : '';
  return `@prefix solid: <http://www.w3.org/ns/solid/terms#> .\n_:patch a solid:InsertDeletePatch${deletes}${inserts} .\n`;
}
