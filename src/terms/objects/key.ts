import type * as RDF from '@rdfjs/types';

/** A text that is the same for two terms exactly when they are equal. Precondition: Sixfold's factory made them. */
export function keyOfTerm(term: RDF.Term): string {
  if (term.termType === 'Quad')
    return JSON.stringify([term.subject, term.predicate, term.object, term.graph].map(keyOfTerm));
  if (term.termType !== 'Literal') return term.termType[0] + term.value;
  return `L${term.datatype.value} ${term.language} ${term.direction ?? ''} ${term.value}`;
}
