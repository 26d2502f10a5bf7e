/** The calls that take a pattern. Stores, snapshots, transactions and graphs all go through these. */
import type * as RDF from '@rdfjs/types';
import type { Pattern } from '../dataset/pattern.js';
import type { Explanation } from '../engine/reads.js';
import { toMatcher } from '../matchers/matcher.js';
import type { CallOptions } from '../rpc/channel.js';
import type { LiveRun } from '../rpc/protocol.js';
import { decodeQuads, decodeTerm } from '../terms/objects/decode.js';
import { type Batch, type Position, POSITIONS } from '../terms/batch.js';
import type { Caller } from './caller.js';
import { followPattern } from './live-pattern.js';
import { core } from './operations.js';
import { readCursor } from './read-cursor.js';
import { Results } from './results.js';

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

/** The matching quads or, given a position, their distinct terms there. */
function resultsOf<T extends RDF.Term>(
  caller: Caller,
  selection: PatternArguments,
  decode: (batch: Batch) => T[],
  position?: number,
): Results<T> {
  const open = (limit: number | undefined, signal?: AbortSignal, live?: LiveRun) => {
    const [pattern, options] = prepare(selection);
    return position === undefined
      ? caller.cursor(core.read('quads'), { pattern, limit, live }, { ...options, signal })
      : caller.cursor(core.read('terms'), { pattern, position, limit, live }, { ...options, signal });
  };
  return new Results<T>({
    caller,
    graphs: selection.asTriples ? selection.parts[3] : undefined,
    run: (limit, signal) => readCursor(() => open(limit, signal), decode),
    count(limit, signal) {
      const [pattern, options] = prepare(selection);
      return caller.call(core.read('count'), { pattern, position, limit }, { ...options, signal });
    },
    watch: (options) =>
      caller.cursor(core.read('watch'), { patterns: [prepare(selection)[0].filters] }, options),
    follow: (limit) => followPattern(({ signal, live }) => open(limit, signal, live), decode),
  });
}

export function matchQuads(caller: Caller, selection: PatternArguments): Results<RDF.Quad> {
  return resultsOf(caller, selection, decodeQuads);
}

export function listTerms<P extends Position>(
  caller: Caller,
  selection: PatternArguments,
  position: P,
): Results<RDF.Quad[P]> {
  const decode = ({ terms }: Batch) => terms.map(decodeTerm) as RDF.Quad[P][];
  return resultsOf(caller, selection, decode, POSITIONS.indexOf(position));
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
    return caller.call(core.write('removeMatching'), { pattern, isSmall: !pattern.asked?.length }, options);
  });
}

/** Only the graphs that `graphs` matches are touched. */
export function retainMatches(caller: Caller, parts: readonly unknown[], graphs?: RDF.Term): Promise<number> {
  return caller.write(async () => {
    const [pattern, options] = prepare({ parts });
    const [within] = prepare({ parts: [null, null, null, graphs] });
    return caller.call(
      core.write('retainMatching'),
      { within, pattern, isSmall: !pattern.asked?.length },
      options,
    );
  });
}
