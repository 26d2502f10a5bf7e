/** Finding the terms of a prefix in the dictionary's ordered keys, and those of a range in the order by value. */
import type { Bound, Filter } from '../matchers/filter.js';
import {
  BY_TEXT,
  hasOrder,
  IdSet,
  type KeyRange,
  orderRanges,
  type Pairs,
  prefixKeys,
  type Ranges,
  type Scale,
  SERIAL_MASK,
  startOfSection,
  type Tables,
  Tuples,
  type ValueRange,
} from '../storage/index.js';
import { firstInstantOf } from '../terms/first-instant.js';
import { numericOfTerm } from '../terms/numeric.js';
import { areStored } from './entailment.js';

const FIRST_CHUNK = 256;
const LAST_CHUNK = 65_536;

/** Predicates and ranges of values are multiplied with each other up to this many seeks. */
const MAX_SEEKS = 65_536;

/** Some terms, by their keys in the dictionary and by their values. The ranges may overlap. */
export interface TermRanges {
  readonly keys: readonly KeyRange[];
  readonly values: readonly ValueRange[];
}

/** Where the terms of some ranges are listed. */
export interface OrderedTerms {
  /** At most this many. */
  readonly count: number;
  readonly keys: Ranges<Pairs>;
  readonly rows: Ranges<Tuples>;
}

/** Ranges that hold every term that the filter accepts; undefined if there are none. */
export function termRangesOf(filter: Filter): TermRanges | undefined {
  if (filter.op === 'prefix') return { keys: prefixKeys(filter.prefix), values: [] };
  if (filter.op === 'range') return rangesOfBounds(filter.bounds);
  if (filter.op !== 'and' && filter.op !== 'or') return undefined;
  const lists = filter.parts.map(termRangesOf);
  if (filter.op === 'and') {
    const bounds = filter.parts.flatMap((part) => (part.op === 'range' ? part.bounds : []));
    return bounds.length > 0 ? rangesOfBounds(bounds) : lists.find(Boolean);
  }
  if (!lists.every((list) => list !== undefined)) return undefined;
  return { keys: lists.flatMap(({ keys }) => keys), values: lists.flatMap(({ values }) => values) };
}

export const DATE_SCALES: readonly Scale[] = ['dateTime', 'date', 'gYearMonth', 'gYear'];

/** The values of each scale from `min` to `max`. Dates are in milliseconds. */
export function valuesBetween(scales: readonly Scale[], min: number, max: number): ValueRange[] {
  return scales.map((scale) => ({ scale, min, max }));
}

function rangesOfBounds(bounds: readonly Bound[]): TermRanges {
  let min = -Infinity;
  let max = Infinity;
  for (const { term, side } of bounds) {
    const value = numericOfTerm(term)?.approximate ?? firstInstantOf(term)!;
    if (side === 'gt' || side === 'gte') min = Math.max(min, value);
    else max = Math.min(max, value);
  }
  return {
    keys: [],
    values: valuesBetween(numericOfTerm(bounds[0].term) ? ['number'] : DATE_SCALES, min, max),
  };
}

/** Whether the order by value has all the literals of these predicates. */
export function isInOrder(tables: Tables, predicates: ArrayLike<number>): boolean {
  return hasOrder(tables) && areStored(tables, predicates);
}

/** Values are sought among the objects of `predicates`, by default of all. Undefined where they cannot be sought. */
export async function findOrderedTerms(
  tables: Tables,
  { keys: keyRanges, values }: TermRanges,
  predicates?: ArrayLike<number>,
): Promise<OrderedTerms | undefined> {
  if (values.length > 0 && !isInOrder(tables, predicates ?? [])) return undefined;
  const sections = new Map<number, number[]>();
  const parts: [number, ValueRange][] = [];
  for (const range of values) {
    const start = startOfSection(range.scale);
    if (!sections.has(start))
      sections.set(start, Array.from(predicates ?? (await predicatesFrom(tables, start))));
    for (const predicate of sections.get(start)!) parts.push([predicate, range]);
    if (parts.length > MAX_SEEKS) return undefined;
  }
  const [keys, rows] = [asRanges(merge(keyRanges)), orderRanges(parts)];
  const counts = [...(await tables.keys.counts(keys)), ...(await tables.order.counts(rows))];
  return { count: counts.reduce((sum, count) => sum + count, 0), keys, rows };
}

/** The predicates that have rows in a section of the order. It seeks past the rest of each page's last one. */
async function predicatesFrom({ order }: Tables, start: number): Promise<number[]> {
  const bound = (cell: number): Tuples => new Tuples(Int32Array.of(cell, 0, 0, 0));
  const predicates: number[] = [];
  for (;;) {
    const ranges = {
      lows: bound(start + (predicates.at(-1) ?? 0) + 1),
      highs: bound(start + SERIAL_MASK + 1),
    };
    const { done, value } = await order.scan(ranges, 1).next();
    if (done) return predicates;
    for (let at = value.spans[1]; at < value.spans[2]; at++) {
      const predicate = value.run.cells[4 * at] - start;
      if (predicate !== predicates.at(-1)) predicates.push(predicate);
    }
  }
}

function merge(ranges: readonly KeyRange[]): KeyRange[] {
  const merged: KeyRange[] = [];
  for (const range of [...ranges].sort((a, b) => (a.low < b.low ? -1 : 1))) {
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

/** Their ids, each once, in sorted chunks. Chunks start small, so a reader that stops early reads little. */
export async function* idsOfOrderedTerms(tables: Tables, terms: OrderedTerms): AsyncGenerator<Int32Array> {
  const seen = new IdSet();
  let ids: number[] = [];
  let size = FIRST_CHUNK;
  for (const pages of [tables.keys.scan(terms.keys), tables.order.scan(terms.rows)]) {
    for await (const { run, spans } of pages) {
      for (let span = 0; span < spans.length; span += 3) {
        for (let at = spans[span + 1]; at < spans[span + 2]; at++) {
          const id = run instanceof Tuples ? run.cells[4 * at + 3] : run.numbers[at];
          if (seen.add(id)) ids.push(id);
        }
      }
      if (ids.length < size) continue;
      yield Int32Array.from(ids).sort();
      ids = [];
      size = Math.min(LAST_CHUNK, size * 8);
    }
  }
  if (ids.length > 0) yield Int32Array.from(ids).sort();
}
