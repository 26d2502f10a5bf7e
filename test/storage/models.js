/** Runs as plain arrays, and random ones. */
import fc from 'fast-check';
import { makeId, SERIAL_MASK } from '../../src/storage/dictionary/ids.js';
import { BY_NUMBER, BY_TEXT } from '../../src/storage/runs/pairs.js';
import { Tuples, TUPLES } from '../../src/storage/runs/tuples.js';

const idsWith = (serial) => fc.tuple(fc.nat(3), serial).map(([kind, number]) => makeId(kind, number));

export const anyId = idsWith(fc.oneof(fc.nat(3), fc.nat(SERIAL_MASK), fc.constant(SERIAL_MASK)));

export const awkwardText = fc.string({
  unit: fc.constantFrom('a', 'b', '\0', 'é', '\uFEFF', '\uFFFF', '😀', '😁'),
  maxLength: 5,
});

const compareTexts = (a, b) => (a < b ? -1 : a > b ? 1 : 0);

function pairsModel(name, type, entry, compare) {
  const runOf = (entries) =>
    type.of(
      entries.map(([number]) => number),
      entries.map(([, text]) => text),
    );
  const entriesOf = ({ numbers, texts }) => numbers.map((number, at) => [number, texts[at]]);
  return { name, type, entry, compare, runOf, entriesOf };
}

export const TUPLE_MODEL = {
  name: 'tuples',
  type: TUPLES,
  entry: fc.tuple(idsWith(fc.nat(1)), fc.nat(2), idsWith(fc.nat(1)), fc.nat(1)).map((row) => [...row]),
  compare: (a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2] || a[3] - b[3],
  runOf: (rows) => new Tuples(Int32Array.from(rows.flat())),
  entriesOf: ({ cells, length }) =>
    Array.from({ length }, (_, row) => [...cells.subarray(4 * row, 4 * row + 4)]),
};

/** Entries are drawn from a few hundred values, so that random sets overlap. */
export const MODELS = [
  TUPLE_MODEL,
  pairsModel(
    'pairs by number',
    BY_NUMBER,
    fc.nat(300).map((number) => [number * 2 ** 30, 'x'.repeat(number % 40)]),
    (a, b) => a[0] - b[0],
  ),
  pairsModel(
    'pairs by text',
    BY_TEXT,
    fc.tuple(fc.nat(2), awkwardText).map((pair) => [...pair]),
    (a, b) => compareTexts(a[1], b[1]) || a[0] - b[0],
  ),
];

export function sortedSet({ compare }, entries) {
  return entries.toSorted(compare).filter((entry, at, all) => at === 0 || compare(all[at - 1], entry) !== 0);
}

export const setsOf = (model, maxLength = 80) =>
  fc.array(model.entry, { maxLength, size: 'max' }).map((entries) => sortedSet(model, entries));

export function split(entries, others) {
  const keys = new Set(others.map(String));
  return {
    shared: entries.filter((entry) => keys.has(String(entry))),
    own: entries.filter((entry) => !keys.has(String(entry))),
  };
}

/** The exact change that turns one set into another. */
export const changeBetween = ({ runOf }, before, after) => ({
  added: runOf(split(after, before).own),
  removed: runOf(split(before, after).own),
});
