/** The calls that take a pattern. Stores, snapshots, transactions and graphs all go through these. */
import type * as RDF from '@rdfjs/types';
import type { Pattern } from '../dataset/pattern.js';
import type { Explanation } from '../engine/reads.js';
import { toMatcher } from '../matchers/matcher.js';
import { decodeQuads, decodeTerm } from '../terms/decode.js';
import { type Position, POSITIONS } from '../terms/encode.js';
import { keyOfTerm } from '../terms/key.js';
import type { CallOptions } from './channel.js';
import { readCursor } from './read-cursor.js';
import { Results } from './results.js';
import type { Scope } from './scope.js';
import type { Liveness } from './subscription.js';

/** The app's arguments for the four positions, unchecked. */
export interface Selection {
  readonly parts: readonly unknown[];
  readonly asTriples?: boolean;
}

/** The pattern for the engine, and the answers to its questions about the app's own matchers. */
export function prepare({ parts, asTriples }: Selection): [Pattern, CallOptions] {
  const matchers = POSITIONS.map((position, at) => toMatcher(parts[at], position));
  const asked = [0, 1, 2, 3].filter((at) => !matchers[at].isExact);
  return [
    { filters: matchers.map(({ filter }) => filter), asked, asTriples },
    {
      answers: {
        matches: ({ position, codes }) => codes.map((code) => matchers[position].matches(decodeTerm(code))),
      },
    },
  ];
}

function livenessOf(scope: Scope, selection: Selection): Liveness<RDF.Term> {
  return { scope, request: () => ({ patterns: [prepare(selection)[0].filters] }), keyOf: keyOfTerm };
}

export function matchQuads(scope: Scope, selection: Selection): Results<RDF.Quad> {
  return new Results<RDF.Quad>({
    ...livenessOf(scope, selection),
    run: (limit, signal) =>
      readCursor(() => {
        const [pattern, options] = prepare(selection);
        return scope.cursor('quads', { pattern, limit }, { ...options, signal });
      }, decodeQuads),
  });
}

export function listTerms<P extends Position>(
  scope: Scope,
  selection: Selection,
  position: P,
): Results<RDF.Quad[P]> {
  return new Results<RDF.Quad[P]>({
    ...livenessOf(scope, selection),
    run: (limit, signal) =>
      readCursor(
        () => {
          const [pattern, options] = prepare(selection);
          return scope.cursor(
            'terms',
            { pattern, position: POSITIONS.indexOf(position), limit },
            { ...options, signal },
          );
        },
        ({ codes }) => codes.map(decodeTerm) as RDF.Quad[P][],
      ),
  });
}

export async function countQuads(scope: Scope, selection: Selection): Promise<number> {
  const [pattern, options] = prepare(selection);
  return scope.call('count', { pattern }, options);
}

export async function explainPattern(scope: Scope, selection: Selection): Promise<Explanation> {
  return scope.call('explain', { pattern: prepare(selection)[0] });
}

export function removeMatches(scope: Scope, parts: readonly unknown[]): Promise<number> {
  return scope.write(async () => {
    const [pattern, options] = prepare({ parts });
    return scope.call('removeMatching', { pattern }, options);
  });
}

/** Only the graphs that `graphs` matches are touched. */
export function retainMatches(scope: Scope, parts: readonly unknown[], graphs?: RDF.Term): Promise<number> {
  return scope.write(async () => {
    const [pattern, options] = prepare({ parts });
    const [within] = prepare({ parts: [null, null, null, graphs] });
    return scope.call('retainMatching', { within, pattern }, options);
  });
}
