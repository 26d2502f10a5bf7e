import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ByteReader, ByteWriter } from '../../../src/storage/runs/bytes.js';
import { applyDelta, compose, composeAll } from '../../../src/storage/runs/delta.js';
import { difference, distinct, gallop, intersection, slice, union } from '../../../src/storage/runs/run.js';
import { sortCellsByColumn } from '../../../src/storage/runs/sort-cells.js';
import { anyId, changeBetween, MODELS, setsOf, sortedSet, split, TUPLE_MODEL } from '../models.js';

const check = (...parts) => fc.assert(fc.property(...parts), { seed: 4, numRuns: 40 });

function throughBytes(run) {
  const writer = new ByteWriter();
  run.write(writer);
  const reader = new ByteReader(writer.bytes.slice(0, writer.length));
  const copy = run.type.read(reader);
  expect(reader.done).toBe(true);
  return copy;
}

describe.each(MODELS)('$name', (model) => {
  const { type, runOf, entriesOf, compare } = model;
  const sets = setsOf(model);

  it('are read as they were written', () => {
    check(sets, (entries) => {
      expect(entriesOf(throughBytes(runOf(entries)))).toEqual(entries);
    });
  });

  it('give any entry, and their weight, before the others are read', () => {
    check(sets, fc.array(fc.nat()), (entries, picks) => {
      const [run, copy] = [runOf(entries), throughBytes(runOf(entries))];
      expect(copy.weigh(0, copy.length)).toBe(run.weigh(0, run.length));
      for (const at of entries.length > 0 ? picks.map((pick) => pick % entries.length) : [])
        expect(entriesOf(slice(copy, at, at + 1))).toEqual([entries[at]]);
      expect(entriesOf(copy)).toEqual(entries);
    });
  });

  it('sort, and lose their repeats', () => {
    check(fc.array(model.entry, { maxLength: 100, size: 'max' }), (entries) => {
      const sorted = runOf(entries).sorted();
      expect(entriesOf(sorted)).toEqual(entries.toSorted(compare));
      expect(entriesOf(distinct(sorted))).toEqual(sortedSet(model, entries));
    });
  });

  it('are searched from any place', () => {
    check(sets, model.entry, fc.nat(), (entries, probe, start) => {
      const from = start % (entries.length + 1);
      const below = entries.filter((entry) => compare(entry, probe) < 0).length;
      expect(gallop(runOf(entries), runOf([probe]), 0, from, entries.length)).toBe(Math.max(from, below));
    });
  });

  it('unite, intersect and subtract as sets do', () => {
    check(sets, sets, (a, b) => {
      const { shared, own } = split(a, b);
      expect(entriesOf(intersection(runOf(a), runOf(b)))).toEqual(shared);
      expect(entriesOf(difference(runOf(a), runOf(b)))).toEqual(own);
      expect(entriesOf(union(runOf(own), runOf(b)))).toEqual(sortedSet(model, [...a, ...b]));
    });
  });

  it('compose a series of changes into the exact change from first to last', () => {
    check(fc.array(sets, { minLength: 2, maxLength: 6 }), (versions) => {
      const changes = versions.slice(1).map((after, at) => changeBetween(model, versions[at], after));
      for (const change of [changes.reduce(compose), composeAll(type, changes)]) {
        expect(entriesOf(change.added)).toEqual(split(versions.at(-1), versions[0]).own);
        expect(entriesOf(change.removed)).toEqual(split(versions[0], versions.at(-1)).own);
        expect(entriesOf(applyDelta(runOf(versions[0]), change))).toEqual(versions.at(-1));
      }
    });
  });
});

describe('tuples of ids from the whole range', () => {
  const { runOf, entriesOf, compare } = TUPLE_MODEL;
  const rowLists = fc.array(fc.array(anyId, { minLength: 4, maxLength: 4 }), { maxLength: 100, size: 'max' });

  it('sort, and are read as they were written', () => {
    check(rowLists, (rows) => {
      expect(entriesOf(throughBytes(runOf(rows).sorted()))).toEqual(rows.toSorted(compare));
    });
  });

  it('sort stably by one column, and leave their input alone', () => {
    check(rowLists, fc.nat(3), (rows, column) => {
      const { cells } = runOf(rows);
      expect([...sortCellsByColumn(cells, column)]).toEqual(
        rows.toSorted((a, b) => a[column] - b[column]).flat(),
      );
      expect([...cells]).toEqual(rows.flat());
    });
  });

  it.each([1, 2, 3, 127, 128, 129, 130, 257, 1000])('keep a column that repeats %i times', (length) => {
    const rows = Array.from({ length }, (_, row) => [5, 2 ** 29, row, 0]);
    expect(entriesOf(throughBytes(runOf(rows)))).toEqual(rows);
  });
});
