/** The operations that match a pattern. */
import { distinctTerms } from '../dataset/distinct-terms.js';
import { countMatches, matchRows } from '../dataset/match.js';
import type { Pattern } from '../dataset/pattern.js';
import { checkedPositions, planPattern } from '../dataset/plan.js';
import { countSeeks } from '../dataset/seeks.js';
import { type IndexName, readBatch } from '../storage/index.js';
import type { Batch } from '../terms/batch.js';
import { type Position, POSITIONS } from '../terms/batch.js';
import { inBatches } from './batches.js';
import type { Call } from './call.js';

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

export function quads(
  call: Call,
  { pattern, limit }: { pattern: Pattern; limit?: number },
): AsyncGenerator<Batch, Batch> {
  return call.stream(async (tables) => {
    return inBatches(
      (ids) => readBatch(tables, ids),
      matchRows(call.matching(tables), await planPattern(tables, pattern)),
      4,
      limit,
    );
  });
}

export function terms(
  call: Call,
  { pattern, position, limit }: { pattern: Pattern; position: number; limit?: number },
): AsyncGenerator<Batch, Batch> {
  return call.stream((tables) =>
    inBatches(
      (ids) => readBatch(tables, ids),
      distinctTerms(call.matching(tables), pattern, position),
      1,
      limit,
    ),
  );
}

export function count(call: Call, { pattern }: { pattern: Pattern }): Promise<number> {
  return call.read((tables) => countMatches(call.matching(tables), pattern));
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
