/** The reads of a collection, as calls to the engine. */
import type { Caller } from '../../client/caller.js';
import { core } from '../../client/operations.js';
import { readCursor } from '../../client/read-cursor.js';
import type { Source } from '../../client/results.js';
import type { Refresh, SubscriptionRun } from '../../client/subscription.js';
import { ANY_FILTER, type Filter } from '../../matchers/filter.js';
import type { Matcher } from '../../matchers/matcher.js';
import type { CallOptions, Cursor } from '../../rpc/channel.js';
import { operationsOf } from '../../rpc/operations.js';
import type { LiveRun } from '../../rpc/protocol.js';
import type { EncodedTerm } from '../../terms/encoded-term.js';
import { decodeTerm } from '../../terms/objects/decode.js';
import { unpackBatch } from '../packing.js';
import type { Home, PackedBatch, Query, Shape } from '../protocol.js';
import { RDF_FIRST, RDF_REST, RDF_TYPE } from '../../terms/rdf-terms.js';
import { propertiesUnder } from '../shapes.js';
import { FIRST_ASKED } from './criteria.js';

export const layouts = operationsOf<typeof import('../feature.js')>('layout');

/** A collection, and the matchers of a read that run on this thread. */
export interface Target {
  readonly caller: Caller;
  readonly shape: Shape;
  readonly home: Home;
  readonly graphs: Matcher;
  readonly asked: readonly Matcher[];
}

/** Makes the items of a read from the engine's objects and their scores. */
type ToItems<T> = (objects: readonly object[], scores: readonly number[]) => T[];

function optionsOf({ graphs, asked }: Target, signal?: AbortSignal): CallOptions {
  const matcherAt = (position: number): Matcher => asked[position - FIRST_ASKED] ?? graphs;
  return {
    signal,
    answers: {
      matches: ({ position, terms }) => terms.map((term) => matcherAt(position).matches(decodeTerm(term))),
    },
  };
}

export async function getAll(target: Target, ids: readonly EncodedTerm[]): Promise<(object | undefined)[]> {
  const { caller, home } = target;
  const open = () => caller.cursor(layouts.read('getAll'), { home, ids }, optionsOf(target));
  const objects: (object | undefined)[] = [];
  for await (const batch of readCursor(open, (batch) => batch)) objects.push(...batch);
  return objects;
}

export function sourceOf<T>(target: Target, query: Query, toItems: ToItems<T>): Source<T> {
  const { caller, home, shape } = target;
  const open = (limit: number | undefined, signal?: AbortSignal, live?: LiveRun) =>
    caller.cursor(layouts.read('objects'), { home, query, limit, live }, optionsOf(target, signal));
  const dependencies = () => ({
    patterns: patternsOf(target),
    settings: query.search && 'text',
    restsBriefly: !query.search,
  });
  return {
    caller,
    run(limit, signal) {
      // An object may stand for several items.
      let left = limit ?? Infinity;
      const decode = (batch: PackedBatch): T[] => {
        const { entries, scores } = unpackBatch(batch, shape);
        const items = toItems(entries, scores).slice(0, left);
        left -= items.length;
        return items;
      };
      return readCursor(() => open(limit, signal), decode);
    },
    count: (limit, signal, live) =>
      caller.call(layouts.read('count'), { home, query, limit, live }, optionsOf(target, signal)),
    watch: (options) => caller.cursor(core.read('watch'), dependencies(), options),
    follow: (limit) =>
      follow(
        shape,
        ({ signal, live }) => open(limit, signal, live),
        (objects, scores) => toItems(objects, scores).slice(0, limit),
      ),
  };
}

/** The engine sends only the objects that have changed. The others are taken from the previous result. */
function follow<T>(
  shape: Shape,
  open: (run: SubscriptionRun) => Cursor<IteratorResult<PackedBatch, PackedBatch>>,
  toItems: ToItems<T>,
): Refresh<T[]> {
  let shown = { objects: [] as object[], scores: [] as number[] };
  return async (run) => {
    const old = shown;
    const next: typeof shown = { objects: [], scores: [] };
    for await (const [{ entries, scores }] of readCursor(
      () => open(run),
      (batch) => [unpackBatch(batch, shape)],
    )) {
      for (const entry of entries) {
        if (!Array.isArray(entry)) next.objects.push(entry);
        else for (let at = entry[0], end = at + entry[1]; at < end; at++) next.objects.push(old.objects[at]);
      }
      for (const score of scores) next.scores.push(score);
    }
    shown = next;
    const isSame =
      next.objects.length === old.objects.length &&
      next.objects.every((object, at) => object === old.objects[at] && next.scores[at] === old.scores[at]);
    return isSame && !run.isFresh ? undefined : toItems(next.objects, next.scores);
  };
}

/** The class of an embedded layout is not read, so it is not among these. */
function patternsOf({ shape, home: { graphs } }: Target): Filter[][] {
  const terms = (...list: EncodedTerm[]): Filter => ({ op: 'terms', terms: [...new Set(list)] });
  const predicates = propertiesUnder(shape).flatMap(({ predicate, kind }) =>
    kind === 'list' ? [predicate, RDF_FIRST, RDF_REST] : [predicate],
  );
  return [
    [ANY_FILTER, terms(RDF_TYPE), terms(shape.type!), graphs.filter],
    [ANY_FILTER, terms(...predicates), ANY_FILTER, graphs.filter],
  ];
}
