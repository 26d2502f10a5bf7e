/** Finding the terms of a value range or a prefix in the dictionary's ordered keys. */
import type { Bound, Filter } from '../matchers/filter.js';
import {
  BY_TEXT,
  IdSet,
  type KeyRange,
  type Pairs,
  prefixKeys,
  type Ranges,
  type Tables,
  valueKeys,
} from '../storage/index.js';
import { instantOfTerm } from '../terms/instant.js';
import { numericOfTerm } from '../terms/numeric.js';

const FIRST_CHUNK = 256;
const LAST_CHUNK = 65_536;

/** Sorted, disjoint ranges that hold a key of every term that the filter accepts; undefined if there are none. */
export function keyRangesOf(filter: Filter): KeyRange[] | undefined {
  if (filter.op === 'prefix') return prefixKeys(filter.prefix).ranges;
  if (filter.op === 'range') return keysBetween(filter.bounds);
  if (filter.op !== 'and' && filter.op !== 'or') return undefined;
  const lists = filter.parts.map(keyRangesOf);
  if (filter.op === 'or') return lists.every((list) => list !== undefined) ? merge(lists.flat()) : undefined;
  // A number has a text key and a value key, so only ranges of values may be intersected.
  const bounds = filter.parts.flatMap((part) => (part.op === 'range' ? part.bounds : []));
  return bounds.length > 0 ? keysBetween(bounds) : lists.find(Boolean);
}

function keysBetween(bounds: readonly Bound[]): KeyRange[] {
  let min = -Infinity;
  let max = Infinity;
  for (const { term, side } of bounds) {
    const value = numericOfTerm(term)?.approximate ?? instantOfTerm(term)!;
    if (side === 'gt' || side === 'gte') min = Math.max(min, value);
    else max = Math.min(max, value);
  }
  return min > max ? [] : [valueKeys(numericOfTerm(bounds[0].term) ? 'number' : 'instant', min, max)];
}

function merge(ranges: KeyRange[]): KeyRange[] {
  const merged: KeyRange[] = [];
  for (const range of ranges.sort((a, b) => (a.low < b.low ? -1 : 1))) {
    const last = merged.at(-1);
    if (!last || last.high < range.low) merged.push(range);
    else if (last.high < range.high) merged[merged.length - 1] = { low: last.low, high: range.high };
  }
  return merged;
}

function asRanges(ranges: readonly KeyRange[]): Ranges<Pairs> {
  const zeros = ranges.map(() => 0);
  return {
    lows: BY_TEXT.of(
      zeros,
      ranges.map(({ low }) => low),
    ),
    highs: BY_TEXT.of(
      zeros,
      ranges.map(({ high }) => high),
    ),
  };
}

export async function countKeys(tables: Tables, ranges: readonly KeyRange[]): Promise<number> {
  return (await tables.keys.counts(asRanges(ranges))).reduce((sum, count) => sum + count, 0);
}

/** The ids under the keys, each once, in sorted chunks. Chunks start small, so a reader that stops early reads little. */
export async function* idsInKeyRanges(
  tables: Tables,
  ranges: readonly KeyRange[],
): AsyncGenerator<Int32Array> {
  const seen = new IdSet();
  let ids: number[] = [];
  let size = FIRST_CHUNK;
  for await (const { run, spans } of tables.keys.scan(asRanges(ranges))) {
    for (let span = 0; span < spans.length; span += 3) {
      for (let at = spans[span + 1]; at < spans[span + 2]; at++)
        if (seen.add(run.numbers[at])) ids.push(run.numbers[at]);
    }
    if (ids.length < size) continue;
    yield Int32Array.from(ids).sort();
    ids = [];
    size = Math.min(LAST_CHUNK, size * 8);
  }
  if (ids.length > 0) yield Int32Array.from(ids).sort();
}
