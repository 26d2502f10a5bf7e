import type * as RDF from '@rdfjs/types';
import { checkTerm } from './check-term.js';

/** The term itself and, if it is a triple term, the constituents of its subject, predicate and object. */
export function constituents(term: RDF.Term): RDF.Term[] {
  checkTerm(term);
  if (term.termType !== 'Quad') return [term];
  return [term, ...[term.subject, term.predicate, term.object].flatMap(constituents)];
}

/** The constituents that are not triple terms, from left to right. */
export function atoms(term: RDF.Term): RDF.Term[] {
  return constituents(term).filter((part) => part.termType !== 'Quad');
}
