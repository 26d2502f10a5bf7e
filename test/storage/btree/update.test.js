import fc from 'fast-check';
import { expect, it } from 'vitest';
import { adding, removing } from '../../../src/storage/runs/delta.js';
import { EMPTY_ROOT, NO_PAGE } from '../../../src/storage/btree/node.js';
import { updateTree } from '../../../src/storage/btree/update.js';
import { MemoryPages } from '../memory-pages.js';
import { changeBetween, MODELS, setsOf, sortedSet, TUPLE_MODEL } from '../models.js';

const TUNING = { leafWeight: 40, fanout: 4 };

/** The entries below a page. Checks the branches on the way, and notes every page in `seen`. */
async function walk(model, sink, page, seen, height) {
  if (page === NO_PAGE) return [];
  seen.push(page);
  const [node] = await sink.load(model.type, [page]);
  expect(node.height).toBe(height ?? node.height);
  if (node.height === 0) return model.entriesOf(node.run);
  expect(node.pages.length).toBeLessThanOrEqual(TUNING.fanout);
  const below = [];
  for (const child of node.pages) below.push(await walk(model, sink, child, seen, node.height - 1));
  expect(node.counts).toEqual(below.map(({ length }) => length));
  expect(model.entriesOf(node.run).every((key, at) => model.compare(key, below[at][0]) === 0)).toBe(true);
  return below.flat();
}

it.each(MODELS)('keeps a tree of $name equal to a sorted array, with no page left over', async (model) => {
  const edit = fc.record({
    added: fc.oneof(setsOf(model, 3), setsOf(model, 120)),
    cutFrom: fc.nat(100),
    cutLength: fc.oneof(fc.nat(3), fc.nat(200)),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { minLength: 3, maxLength: 8 }), async (edits) => {
      const sink = new MemoryPages();
      let root = EMPTY_ROOT;
      let entries = [];
      for (const { added, cutFrom, cutLength } of edits) {
        const next = sortedSet(model, [...entries.toSpliced(cutFrom, cutLength), ...added]);
        root = await updateTree(sink, TUNING, root, changeBetween(model, entries, next));
        entries = next;
        const seen = [];
        expect(await walk(model, sink, root.page, seen)).toEqual(entries);
        expect(root.count).toBe(entries.length);
        expect(seen.sort()).toEqual([...sink.records.keys()].sort());
      }
    }),
    { seed: 5, numRuns: 25 },
  );
});

const rows = Array.from({ length: 1000 }, (_, at) => [at, 0, 0, 0]);

async function grown() {
  const sink = new MemoryPages();
  return { sink, root: await updateTree(sink, TUNING, EMPTY_ROOT, adding(TUPLE_MODEL.runOf(rows))) };
}

it('writes one path for the removal of one entry', async () => {
  const { sink, root } = await grown();
  const [{ height }] = await sink.load(TUPLE_MODEL.type, [root.page]);
  const before = sink.written;
  await updateTree(sink, TUNING, root, removing(TUPLE_MODEL.runOf([rows[500]])));
  expect(height).toBeGreaterThan(2);
  expect(sink.written - before).toBe(height + 1);
});

it('shrinks to one page, and then to none', async () => {
  const { sink, root } = await grown();
  const small = await updateTree(sink, TUNING, root, removing(TUPLE_MODEL.runOf(rows.slice(1))));
  expect(sink.records.size).toBe(1);
  expect(await updateTree(sink, TUNING, small, removing(TUPLE_MODEL.runOf([rows[0]])))).toEqual(EMPTY_ROOT);
  expect(sink.records.size).toBe(0);
});
