import type * as RDF from '@rdfjs/types';
import { compareCodePoints } from '../code-points.js';
import { checkTerm } from './check-term.js';

const RANKS: Record<RDF.Term['termType'], number> = {
  DefaultGraph: 0,
  NamedNode: 1,
  Literal: 2,
  BlankNode: 3,
  Quad: 4,
  Variable: 5,
};

/**
 * A total order for sorting: the default graph < IRIs < literals < blank nodes < triple terms < variables.
 * Literals go by datatype, language, direction and lexical form; triple terms position by position.
 */
export function compareTerms(a: RDF.Term, b: RDF.Term): number {
  checkTerm(a);
  checkTerm(b);
  if (a.termType === 'Literal' && b.termType === 'Literal') {
    return (
      compareCodePoints(a.datatype.value, b.datatype.value) ||
      compareCodePoints(a.language, b.language) ||
      compareCodePoints(a.direction ?? '', b.direction ?? '') ||
      compareCodePoints(a.value, b.value)
    );
  }
  if (a.termType === 'Quad' && b.termType === 'Quad') {
    return (
      compareTerms(a.subject, b.subject) ||
      compareTerms(a.predicate, b.predicate) ||
      compareTerms(a.object, b.object) ||
      compareTerms(a.graph, b.graph)
    );
  }
  return Math.sign(RANKS[a.termType] - RANKS[b.termType]) || compareCodePoints(a.value, b.value);
}
