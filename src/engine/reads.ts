/** The operations that match a pattern. */
import { distinctTerms } from '../dataset/distinct-terms.js';
import { countMatches, countRows, matchRows } from '../dataset/match.js';
import type { Pattern } from '../dataset/pattern.js';
import { checkedPositions, planPattern } from '../dataset/plan.js';
import { countSeeks } from '../dataset/seeks.js';
import { GRAPH } from '../dataset/select-index.js';
import type { Filter } from '../matchers/filter.js';
import type { LiveRun } from '../rpc/protocol.js';
import { type IndexName, readBatch, type Tables } from '../storage/index.js';
import { type Batch, type Position, POSITIONS } from '../terms/batch.js';
import { DEFAULT_GRAPH } from '../terms/encoded-term.js';
import { inBatches } from './batches.js';
import type { Call } from './call.js';
import type { TouchedQuad } from './live/touched-quads.js';
import { streamRun } from './live/watch.js';

/** How a pattern is matched. */
export interface Explanation {
  /** The index that is read, named by the order of its columns. */
  readonly index: IndexName;
  /** How many ranges of it are read. A constant that the store does not have needs none. */
  readonly seeks: number;
  /** The position whose terms come from the ordered index of values and prefixes, if any. */
  readonly ordered?: Position;
  /** The positions that are checked on the rows that the seeks find. */
  readonly filtered: Position[];
}

interface ListRequest {
  readonly pattern: Pattern;
  readonly limit?: number;
  readonly live?: LiveRun;
}

/** In an update of a subscription, the first batch has `touched`: those of these items that no batch has are gone. */
export interface ItemBatch extends Batch {
  readonly touched?: Batch;
}

export function quads(call: Call, request: ListRequest): AsyncGenerator<ItemBatch, ItemBatch> {
  return list(call, request, [0, 1, 2, 3], async (tables, pattern) =>
    matchRows(call.matching(tables, pattern), await planPattern(tables, pattern)),
  );
}

export function terms(
  call: Call,
  request: ListRequest & { position: number },
): AsyncGenerator<ItemBatch, ItemBatch> {
  const { position } = request;
  return list(call, request, [position], async (tables, pattern) =>
    distinctTerms(call.matching(tables, pattern), pattern, position),
  );
}

/** An item is the terms at some positions of a quad. Under a limit, an update reads that many items anew. */
function list(
  call: Call,
  { pattern, limit = Infinity, live }: ListRequest,
  positions: readonly number[],
  find: (tables: Tables, pattern: Pattern) => Promise<AsyncIterable<Int32Array>>,
): AsyncGenerator<ItemBatch, ItemBatch> {
  return streamRun(call, live, async ({ tables, touched: quads }) => {
    const update = limit === Infinity ? quads && aboutTouched(pattern, positions, quads) : undefined;
    let touched = update?.touched;
    const read = async (ids: Int32Array): Promise<ItemBatch> => {
      const batch = { ...(await readBatch(tables, ids)), touched };
      touched = undefined;
      return batch;
    };
    return inBatches(read, await find(tables, update?.pattern ?? pattern), positions.length, limit);
  });
}

/** The items of some quads, and a pattern that finds those of them which still match, and perhaps a few more. */
function aboutTouched(
  pattern: Pattern,
  positions: readonly number[],
  quads: readonly TouchedQuad[],
): { touched: Batch; pattern: Pattern } {
  const isDropped = (position: number): boolean => Boolean(pattern.asTriples) && position === GRAPH;
  const terms = quads.flatMap((quad) => positions.map((at) => (isDropped(at) ? DEFAULT_GRAPH : quad[at])));
  const filters = pattern.filters.map((filter, at): Filter => {
    if (!positions.includes(at) || isDropped(at)) return filter;
    return { op: 'terms', terms: [...new Set(quads.map((quad) => quad[at]))] };
  });
  return { touched: { terms, cells: Int32Array.from(terms.keys()) }, pattern: { ...pattern, filters } };
}

/** Counts the matching quads or, given a position, their distinct terms there. It may stop at `limit`. */
export function count(
  call: Call,
  { pattern, position, limit }: { pattern: Pattern; position?: number; limit?: number },
): Promise<number> {
  return call.read((tables) =>
    position === undefined
      ? countMatches(call.matching(tables, pattern), pattern, limit)
      : countRows(distinctTerms(call.matching(tables, pattern), pattern, position), 1, limit),
  );
}

export function explain(call: Call, { pattern }: { pattern: Pattern }): Promise<Explanation> {
  return call.read(async (tables) => {
    const plan = await planPattern(tables, pattern);
    const { index, sought, ordered } = plan;
    return {
      index,
      seeks: countSeeks(sought) * (ordered?.count ?? 1),
      ...(ordered && { ordered: POSITIONS[ordered.position] }),
      filtered: checkedPositions(plan).map((position) => POSITIONS[position]),
    };
  });
}
