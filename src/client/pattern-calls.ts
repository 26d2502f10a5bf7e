/** The calls that take a pattern. Stores, snapshots, transactions and graphs all go through these. */
import type * as RDF from '@rdfjs/types';
import type { Pattern } from '../dataset/pattern.js';
import type { Explanation } from '../engine/reads.js';
import { toMatcher } from '../matchers/matcher.js';
import type { CallOptions } from '../rpc/channel.js';
import { decodeQuads, decodeTerm } from '../terms/objects/decode.js';
import { type Position, POSITIONS } from '../terms/batch.js';
import { keyOfTerm } from '../terms/objects/key.js';
import type { Caller } from './caller.js';
import { core } from './operations.js';
import { readCursor } from './read-cursor.js';
import { Results } from './results.js';
import type { Liveness } from './subscription.js';

/** The app's arguments for the four positions, unchecked. */
export interface PatternArguments {
  readonly parts: readonly unknown[];
  readonly asTriples?: boolean;
}

/** The pattern for the engine, and the answers to its questions about the app's own matchers. */
export function prepare({ parts, asTriples }: PatternArguments): [Pattern, CallOptions] {
  const matchers = POSITIONS.map((position, at) => toMatcher(parts[at], position));
  const asked = [0, 1, 2, 3].filter((at) => !matchers[at].isExact);
  return [
    { filters: matchers.map(({ filter }) => filter), asked, asTriples },
    {
      answers: {
        matches: ({ position, terms }) => terms.map((term) => matchers[position].matches(decodeTerm(term))),
      },
    },
  ];
}

function livenessOf(caller: Caller, selection: PatternArguments): Liveness<RDF.Term> {
  return {
    caller,
    watch: (options) =>
      caller.cursor(core.read('watch'), { patterns: [prepare(selection)[0].filters] }, options),
    keyOf: keyOfTerm,
  };
}

export function matchQuads(caller: Caller, selection: PatternArguments): Results<RDF.Quad> {
  return new Results<RDF.Quad>({
    ...livenessOf(caller, selection),
    run: (limit, signal) =>
      readCursor(() => {
        const [pattern, options] = prepare(selection);
        return caller.cursor(core.read('quads'), { pattern, limit }, { ...options, signal });
      }, decodeQuads),
  });
}

export function listTerms<P extends Position>(
  caller: Caller,
  selection: PatternArguments,
  position: P,
): Results<RDF.Quad[P]> {
  return new Results<RDF.Quad[P]>({
    ...livenessOf(caller, selection),
    run: (limit, signal) =>
      readCursor(
        () => {
          const [pattern, options] = prepare(selection);
          return caller.cursor(
            core.read('terms'),
            { pattern, position: POSITIONS.indexOf(position), limit },
            { ...options, signal },
          );
        },
        ({ terms }) => terms.map(decodeTerm) as RDF.Quad[P][],
      ),
  });
}

export async function countQuads(caller: Caller, selection: PatternArguments): Promise<number> {
  const [pattern, options] = prepare(selection);
  return caller.call(core.read('count'), { pattern }, options);
}

export async function explainPattern(caller: Caller, selection: PatternArguments): Promise<Explanation> {
  return caller.call(core.read('explain'), { pattern: prepare(selection)[0] });
}

export function removeMatches(caller: Caller, parts: readonly unknown[]): Promise<number> {
  return caller.write(async () => {
    const [pattern, options] = prepare({ parts });
    return caller.call(core.write('removeMatching'), { pattern }, options);
  });
}

/** Only the graphs that `graphs` matches are touched. */
export function retainMatches(caller: Caller, parts: readonly unknown[], graphs?: RDF.Term): Promise<number> {
  return caller.write(async () => {
    const [pattern, options] = prepare({ parts });
    const [within] = prepare({ parts: [null, null, null, graphs] });
    return caller.call(core.write('retainMatching'), { within, pattern }, options);
  });
}
