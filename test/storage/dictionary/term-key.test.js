import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  isAmbiguous,
  keyOfValue,
  prefixKeys,
  textKey,
  valueKey,
  valueKeys,
} from '../../../src/storage/dictionary/term-key.js';
import { awkwardText } from '../models.js';

const order = (a, b) => (a < b ? -1 : a > b ? 1 : 0);
const isIn = (key, { low, high }) => key >= low && key < high;
const doubles = fc.oneof(fc.double({ noNaN: true }), fc.integer({ min: -3, max: 3 }));

/** Texts that end on either side of where the keys of literals and IRIs are cut. */
const texts = fc
  .tuple(fc.constantFrom(0, 59, 60, 61, 62, 63, 188, 189, 190), awkwardText)
  .map(([length, tail]) => 'a'.repeat(length) + tail);
const starts = fc.constantFrom('<', '"', '@en ', '#integer ', '^urn:type ');

it('orders value keys as their values', () => {
  fc.assert(
    fc.property(doubles, doubles, doubles, (a, b, c) => {
      expect(order(keyOfValue('number', a), keyOfValue('number', b))).toBe(order(a, b));
      expect(isIn(keyOfValue('number', b), valueKeys('number', a, c))).toBe(a <= b && b <= c);
    }),
    { seed: 7, numRuns: 300 },
  );
});

it('gives equal values one key, whatever their type and lexical form', () => {
  for (const code of ['#short 07', '#decimal 7.0', '#double 0.7e1']) {
    expect(valueKey(code)).toBe(keyOfValue('number', 7));
  }
  expect(valueKey('#double -0')).toBe(valueKey('#integer 0'));
  expect(valueKey('#dateTime 1970-01-02T01:00:00+01:00')).toBe(valueKey('#date 1970-01-02'));
});

it.each(['"7', '#double NaN', '#byte 128', '#date 2023-02-29', '<urn:7'])('gives %s no value key', (code) => {
  expect(valueKey(code)).toBeUndefined();
});

it('makes well-formed text keys, which two terms share only if they are marked ambiguous', () => {
  fc.assert(
    fc.property(starts, texts, starts, texts, (startA, a, startB, b) => {
      const key = textKey(startA + a);
      expect(key.isWellFormed()).toBe(true);
      if (!isAmbiguous(key)) expect(key === textKey(startB + b)).toBe(startA + a === startB + b);
    }),
    { seed: 8, numRuns: 500 },
  );
});

it('covers every value with a prefix by its key ranges, and no other where it says exact', () => {
  fc.assert(
    fc.property(starts, texts, texts, (start, value, prefix) => {
      const { ranges, exact } = prefixKeys(prefix);
      const covered = ranges.some((range) => isIn(textKey(start + value), range));
      if (exact || value.startsWith(prefix)) expect(covered).toBe(value.startsWith(prefix));
    }),
    { seed: 9, numRuns: 1000 },
  );
});
