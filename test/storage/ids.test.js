import fc from 'fast-check';
import { expect, it } from 'vitest';
import { IdNumbering } from '../../src/storage/dictionary/id-numbering.js';
import { IdSet } from '../../src/storage/dictionary/id-set.js';
import { anyId } from './models.js';

const idLists = fc.array(anyId, { maxLength: 100, size: 'max' });

it('keeps a set of ids, and lists it in ascending order', () => {
  fc.assert(
    fc.property(idLists, anyId, (ids, other) => {
      const set = new IdSet();
      expect(ids.map((id) => set.add(id))).toEqual(ids.map((id, at) => ids.indexOf(id) === at));
      expect(set.has(other)).toBe(ids.includes(other));
      expect([...set.batches(5)].flatMap((batch) => [...batch])).toEqual(
        [...new Set(ids)].sort((a, b) => a - b),
      );
    }),
    { seed: 2, numRuns: 50 },
  );
});

it('numbers ids in order of first sight', () => {
  fc.assert(
    fc.property(idLists, anyId, (ids, other) => {
      const numbering = new IdNumbering();
      const seen = [...new Set(ids)];
      expect(ids.map((id) => numbering.add(id))).toEqual(ids.map((id) => seen.indexOf(id)));
      expect(numbering.find(other)).toBe(seen.indexOf(other));
      expect([...numbering.sortedIds()]).toEqual(seen.toSorted((a, b) => a - b));
    }),
    { seed: 3, numRuns: 50 },
  );
});
