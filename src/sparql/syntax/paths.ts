/** Property paths (section 18.2.2.3). */
import type { EncodedTerm } from '../../terms/encoded-term.js';
import type { Path } from '../algebra.js';
import type { ParserState } from './parser-state.js';
import { readPredicate } from './terms.js';

export function readPath(state: ParserState): Path {
  const paths = [readSequence(state)];
  while (state.tokens.accept('|')) paths.push(readSequence(state));
  return paths.length > 1 ? { type: 'alternative', paths } : paths[0];
}

function readSequence(state: ParserState): Path {
  const paths: Path[] = [];
  do paths.push(state.tokens.accept('^') ? { type: 'inverse', path: readStep(state) } : readStep(state));
  while (state.tokens.accept('/'));
  return paths.length > 1 ? { type: 'sequence', paths } : paths[0];
}

function readStep(state: ParserState): Path {
  const { tokens } = state;
  const path = readPrimary(state);
  if (tokens.accept('?')) return { type: 'zeroOrOne', path };
  if (tokens.accept('*')) return { type: 'zeroOrMore', path };
  return tokens.accept('+') ? { type: 'oneOrMore', path } : path;
}

function readPrimary(state: ParserState): Path {
  const { tokens } = state;
  if (tokens.accept('!')) return readNegatedSet(state);
  if (!tokens.accept('(')) return { type: 'link', iri: readPredicate(state, 'an IRI or "a" or "!" or "("') };
  const path = readPath(state);
  tokens.expect(')');
  return path;
}

function readNegatedSet(state: ParserState): Path {
  const { tokens } = state;
  const forwards: EncodedTerm[] = [];
  const backwards: EncodedTerm[] = [];
  const isList = tokens.accept('(');
  do {
    if (tokens.accept('^')) backwards.push(readPredicate(state, 'an IRI or "a"'));
    else forwards.push(readPredicate(state, 'an IRI or "a" or "^"'));
  } while (isList && tokens.accept('|'));
  if (isList) tokens.expect(')', '")" or "|"');
  const forward: Path = { type: 'negated', iris: forwards };
  const backward: Path = { type: 'inverse', path: { type: 'negated', iris: backwards } };
  if (backwards.length === 0) return forward;
  return forwards.length === 0 ? backward : { type: 'alternative', paths: [forward, backward] };
}
