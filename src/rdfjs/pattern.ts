import type * as RDF from '@rdfjs/types';
import type { QuadPattern } from '../store/reader.js';
import { tripleMatching } from '../matchers/built-in.js';
import type { TermPattern } from '../matchers/matcher.js';
import { MAX_TRIPLE_DEPTH } from '../terms/grammar.js';

/** The arguments of RDF/JS's `match`. A missing term and a variable match anything. */
export type RdfJsPattern = [
  subject?: RDF.Term | null,
  predicate?: RDF.Term | null,
  object?: RDF.Term | null,
  graph?: RDF.Term | null,
];

const NOTHING: TermPattern = [];

/** Here a variable matches anything in a triple term too. */
export function toQuadPattern([subject, predicate, object, graph]: RdfJsPattern): QuadPattern {
  // Only an object can be a triple term. Anywhere else one matches nothing as it is.
  return [subject, predicate, objectPattern(object, 0), graph];
}

function objectPattern(term: RDF.Term | null | undefined, depth: number): TermPattern {
  if (term?.termType !== 'Quad') return term;
  const graphType = term.graph?.termType ?? 'DefaultGraph';
  if (depth >= MAX_TRIPLE_DEPTH || (graphType !== 'DefaultGraph' && graphType !== 'Variable')) return NOTHING;
  return tripleMatching(term.subject, term.predicate, objectPattern(term.object, depth + 1));
}
