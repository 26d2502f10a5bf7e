import type * as RDF from '@rdfjs/types';
import { checkTerm } from './check-term.js';
import { partsOfQuad } from './encode-quad.js';
import { blankNode, defaultGraph, literal, namedNode, quad, variable } from './factory.js';

/**
 * An equal term of Sixfold's own, also for one that is plain data. `blank` makes each blank node. The factory's own
 * `fromTerm` would drop a base direction.
 */
export function copyTerm(term: RDF.Term, blank: (label: string) => RDF.BlankNode = blankNode): RDF.Term {
  checkTerm(term);
  switch (term.termType) {
    case 'NamedNode':
      return namedNode(term.value);
    case 'BlankNode':
      return blank(term.value);
    case 'Variable':
      return variable(term.value);
    case 'DefaultGraph':
      return defaultGraph();
    case 'Literal': {
      const { value, language, direction, datatype } = term;
      return literal(value, language ? { language, direction } : datatype && namedNode(datatype.value));
    }
    case 'Quad':
      return copyQuad(term, blank);
  }
}

/** Like `copyTerm`, and takes a quad that has no `termType` or no graph too. */
export function copyQuad(original: RDF.BaseQuad, blank?: (label: string) => RDF.BlankNode): RDF.Quad {
  const parts = partsOfQuad(original).map((part) => copyTerm(part as RDF.Term, blank));
  return quad(...(parts as Parameters<typeof quad>));
}
