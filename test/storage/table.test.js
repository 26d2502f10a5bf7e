import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { adding, emptyDelta } from '../../src/storage/runs/delta.js';
import { Table } from '../../src/storage/tables/table.js';
import { EMPTY_ROOT } from '../../src/storage/btree/node.js';
import { updateTree } from '../../src/storage/btree/update.js';
import { ALL_TUPLES, leadingRanges } from '../../src/storage/tables/tuple-ranges.js';
import { MemoryPages } from './memory-pages.js';
import { changeBetween, MODELS, setsOf, sortedSet, split, TUPLE_MODEL } from './models.js';

async function tableOf(model, stored) {
  const sink = new MemoryPages();
  const root = await updateTree(sink, { leafWeight: 40, fanout: 4 }, EMPTY_ROOT, adding(model.runOf(stored)));
  return new Table(sink, root, emptyDelta(model.type));
}

describe.each(MODELS)('a table of $name with an overlay', (model) => {
  const { runOf, entriesOf, compare } = model;
  const sets = fc.oneof(setsOf(model, 4), setsOf(model, 120));

  const check = (assert) =>
    fc.assert(
      fc.asyncProperty(sets, sets, fc.nat(80), fc.nat(40), sets, async (stored, added, from, cut, probes) => {
        const entries = sortedSet(model, [...stored.toSpliced(from, cut), ...added]);
        const table = (await tableOf(model, stored)).changed(changeBetween(model, stored, entries));
        await assert(table, entries, probes);
      }),
      { seed: 6, numRuns: 40 },
    );

  /** Ranges between neighbouring bounds. Every third is left out, so that some touch and some do not. */
  function rangesOf(bounds, entries) {
    const pairs = bounds
      .slice(1)
      .map((high, at) => [bounds[at], high])
      .filter((_, at) => at % 3 !== 2);
    return {
      ranges: { lows: runOf(pairs.map(([low]) => low)), highs: runOf(pairs.map(([, high]) => high)) },
      expected: pairs.map(([low, high]) =>
        entries.filter((entry) => compare(entry, low) >= 0 && compare(entry, high) < 0),
      ),
    };
  }

  it('scans what lies in each range', () =>
    check(async (table, entries, bounds) => {
      const { ranges, expected } = rangesOf(bounds, entries);
      const found = expected.map(() => []);
      for await (const { run, spans } of table.scan(ranges)) {
        for (let at = 0; at < spans.length; at += 3) {
          found[spans[at]].push(...entriesOf(run).slice(spans[at + 1], spans[at + 2]));
        }
      }
      expect(found).toEqual(expected);
    }));

  it('counts what lies in each range', () =>
    check(async (table, entries, bounds) => {
      const { ranges, expected } = rangesOf(bounds, entries);
      expect(await table.counts(ranges)).toEqual(expected.map(({ length }) => length));
      expect(table.size).toBe(entries.length);
    }));

  it('finds the probes that it holds', () =>
    check(async (table, entries, probes) => {
      expect(entriesOf(await table.find(runOf(probes)))).toEqual(split(entries, probes).shared);
    }));
});

describe('a table of a thousand tuples', () => {
  const rows = Array.from({ length: 1000 }, (_, at) => [Math.floor(at / 100), at, 0, 0]);

  it('counts a range by reading the paths to its two ends', async () => {
    const table = await tableOf(TUPLE_MODEL, rows);
    const [{ height }] = await table.source.load(table.type, [table.root.page]);
    table.source.reads = 0;
    expect(await table.counts(ALL_TUPLES)).toEqual([1000]);
    expect(table.source.reads).toBe(1 + 2 * height);
    expect(await table.counts(leadingRanges([0, 1, 9, 10]))).toEqual([100, 100, 100, 0]);
  });

  it('reads little more than one path for the start of a scan', async () => {
    const table = await tableOf(TUPLE_MODEL, rows);
    const [{ height }] = await table.source.load(table.type, [table.root.page]);
    table.source.reads = 0;
    const { value } = await table.scan(ALL_TUPLES).next();
    expect(TUPLE_MODEL.entriesOf(value.run)[0]).toEqual(rows[0]);
    expect(table.source.reads).toBeLessThanOrEqual(2 * (height + 1));
  });
});
