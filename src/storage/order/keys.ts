/**
 * The rows of the table `order`, which has one for each predicate and each literal that is an object of it: the
 * predicate, two cells of key, and the literal. A predicate's numbers and dates therefore lie in the order of their
 * values. Keys are rounded, so literals with one key may differ in value; those with different keys are in order.
 */
import { type EncodedTerm, xsdNameOfTerm } from '../../terms/encoded-term.js';
import { firstInstantOf } from '../../terms/first-instant.js';
import { numericOfTerm } from '../../terms/numeric.js';
import type { Ranges } from '../btree/leaf-cursor.js';
import { ID_LIMIT, makeId, SERIAL_MASK } from '../dictionary/ids.js';
import { Tuples } from '../runs/tuples.js';

/**
 * Values that are ordered among each other. The section takes the two spare bits of the predicate's cell, and the tag
 * those of the key's first cell. `other` has the literals without such a value, all with the key of zero.
 */
const SCALES = {
  number: { section: 0, tag: 0 },
  dateTime: { section: 1, tag: 0 },
  date: { section: 1, tag: 1 },
  gYearMonth: { section: 1, tag: 2 },
  gYear: { section: 1, tag: 3 },
  other: { section: 2, tag: 0 },
};

export type Scale = keyof typeof SCALES;

/** A number, or a date as milliseconds since 1970. Never NaN. */
export interface ScaledValue {
  readonly scale: Scale;
  readonly value: number;
}

/** Both ends are included. */
export interface ValueRange {
  readonly scale: Scale;
  readonly min: number;
  readonly max: number;
}

export const NO_VALUE: ScaledValue = { scale: 'other', value: 0 };

const DATE_SCALES = ['date', 'gYearMonth', 'gYear'] as const;

const LOW_CELL = 2 ** 25;

export function scaledValueOf(term: EncodedTerm): ScaledValue {
  const name = xsdNameOfTerm(term);
  // A name that is cut from a term would make each look-up of its scale slow.
  const scale = name.startsWith('dateTime')
    ? 'dateTime'
    : (DATE_SCALES.find((own) => own === name) ?? 'number');
  const value = (scale === 'number' ? numericOfTerm(term)?.approximate : firstInstantOf(term)) ?? NaN;
  return Number.isNaN(value) ? NO_VALUE : { scale, value };
}

const bits = new DataView(new ArrayBuffer(8));

/** The first 53 bits of a double. They sort as it does once the sign bit is flipped or, if that is set, all of them. */
export function keyOfValue(value: number): number {
  bits.setFloat64(0, value === 0 ? 0 : value);
  const high = value < 0 ? ~bits.getInt32(0) : bits.getInt32(0) ^ 0x80000000;
  const low = value < 0 ? ~bits.getInt32(4) : bits.getInt32(4);
  return (high >>> 0) * 2 ** 21 + (low >>> 11);
}

/** The key of the row that starts at the cell `at`. */
export function keyOfRow(cells: Int32Array, at: number): number {
  return (cells[at + 1] & SERIAL_MASK) * LOW_CELL + cells[at + 2];
}

/** Writes a row into the four cells from `at` on. */
export function setRow(
  cells: number[] | Int32Array,
  at: number,
  predicate: number,
  scale: Scale,
  key: number,
  literal: number,
): void {
  const { section, tag } = SCALES[scale];
  const high = Math.floor(key / LOW_CELL);
  cells[at] = makeId(section, predicate);
  cells[at + 1] = makeId(tag, high);
  cells[at + 2] = key - high * LOW_CELL;
  cells[at + 3] = literal;
}

/** The first cell that a row of the scale's section can have. The section ends `SERIAL_MASK` later. */
export function startOfSection(scale: Scale): number {
  return makeId(SCALES[scale].section, 0);
}

/** The rows that hold some predicates' values in some ranges, which may overlap. They may hold a few more. */
export function orderRanges(
  parts: readonly (readonly [predicate: number, range: ValueRange])[],
): Ranges<Tuples> {
  const [lowCells, highCells]: number[][] = [[], []];
  for (const [predicate, { scale, min, max }] of parts) {
    if (min > max) continue;
    setRow(
      lowCells,
      lowCells.length,
      predicate,
      scale,
      keyOfValue(scale === 'number' ? min : Math.floor(min)),
      0,
    );
    setRow(highCells, highCells.length, predicate, scale, keyOfValue(max), ID_LIMIT - 1);
  }
  // Starts and ends can be sorted apart: a gap lies wherever an end comes before the next start.
  const [starts, ends] = [lowCells, highCells].map((cells) => new Tuples(Int32Array.from(cells)).sorted());
  const [lows, highs]: number[][] = [[], []];
  for (let at = 0; at < starts.length; at++) {
    if (at === 0 || ends.compare(at - 1, starts, at) < 0) lows.push(...starts.keyAt(at).cells);
    if (at === starts.length - 1 || ends.compare(at, starts, at + 1) < 0) highs.push(...ends.keyAt(at).cells);
  }
  return { lows: new Tuples(Int32Array.from(lows)), highs: new Tuples(Int32Array.from(highs)) };
}
