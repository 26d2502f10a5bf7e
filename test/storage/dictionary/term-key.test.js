import fc from 'fast-check';
import { expect, it } from 'vitest';
import { isAmbiguous, prefixKeys, textKey } from '../../../src/storage/dictionary/term-key.js';
import { awkwardText } from '../models.js';

const isIn = (key, { low, high }) => key >= low && key < high;

/** Texts that end on either side of where the keys of literals and IRIs are cut. */
const texts = fc
  .tuple(fc.constantFrom(0, 59, 60, 61, 62, 63, 188, 189, 190), awkwardText)
  .map(([length, tail]) => 'a'.repeat(length) + tail);
const starts = fc.constantFrom('<', '"', '@en ', '#integer ', '^urn:type ');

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

it('covers every value with a prefix by its key ranges, and no other if the prefix is short and plain', () => {
  fc.assert(
    fc.property(starts, texts, texts, (start, value, prefix) => {
      const ranges = prefixKeys(prefix);
      // A long prefix is cut, and a key marks the end of its value.
      const exact = prefix.length < 64 && !prefix.includes('\0');
      const covered = ranges.some((range) => isIn(textKey(start + value), range));
      if (exact || value.startsWith(prefix)) expect(covered).toBe(value.startsWith(prefix));
    }),
    { seed: 9, numRuns: 1000 },
  );
});
