import type { EncodedTerm } from '../../terms/encoded-term.js';
import type { DatasetClause } from '../algebra.js';
import type { ParserState } from './parser-state.js';
import { readIri } from './terms.js';

/** The FROM clauses of a query, or the USING clauses of an update. */
export function acceptDataset(state: ParserState, keyword: 'FROM' | 'USING'): DatasetClause | undefined {
  const { tokens } = state;
  if (!tokens.is(keyword)) return undefined;
  const merged = new Set<EncodedTerm>();
  const named = new Set<EncodedTerm>();
  while (tokens.accept(keyword)) {
    if (tokens.accept('NAMED')) named.add(readIri(state));
    else merged.add(readIri(state, 'an IRI or NAMED'));
  }
  return { default: [...merged], named: [...named] };
}
