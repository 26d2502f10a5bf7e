import { beforeEach, describe, expect, it } from 'vitest';
import { compact } from '../../src/storage/transaction/compact.js';
import { textKeyEntries } from '../../src/storage/dictionary/entries.js';
import { makeId } from '../../src/storage/dictionary/ids.js';
import { sealRecord } from '../../src/storage/records/checksum.js';
import { CLAIM_KEY, firstPageOf } from '../../src/storage/records/claim.js';
import { sealGarbage } from '../../src/storage/records/garbage.js';
import { HEAD_KEY, sealHead } from '../../src/storage/records/head.js';
import { adding, removing } from '../../src/storage/runs/delta.js';
import { BY_NUMBER, BY_TEXT } from '../../src/storage/runs/pairs.js';
import { slice } from '../../src/storage/runs/run.js';
import { Tuples, TUPLES } from '../../src/storage/runs/tuples.js';
import { writeNode } from '../../src/storage/btree/node.js';
import { verifyStorage } from '../../src/storage/recovery/verify/verify.js';
import { writeSetting } from '../../src/storage/tables/settings.js';
import { Task } from '../../src/tasks/task.js';
import {
  add,
  flipBit,
  freshName,
  keysIn,
  latest,
  open,
  pausedWrite,
  problemsOf,
  quadsOf,
  raw,
  remove,
  write,
} from './rig.js';

let name, storage, state;

beforeEach(async () => {
  name = freshName();
  storage = await open(name);
  await add(storage, quadsOf(0, 30));
  await add(storage, quadsOf(30, 31));
  await remove(storage, quadsOf(1, 2));
  ({ state } = await storage.revisions.retainLatest());
});

const verify = (task = new Task()) => verifyStorage(storage, state, task);
const put = (store, key, record) => raw(storage, store, (records) => records.put(record, key));
const nodeAt = async (page) => (await state.tables.SPOG.source.load(TUPLES, [page]))[0];
const leaves = async () => (await nodeAt(state.head.roots.SPOG.page)).pages;
const rowsOf = (...cells) => new Tuples(Int32Array.from(cells));

/** Replaces a page by a wrong one with a right checksum. */
async function rewrite(page, edit) {
  const node = await nodeAt(page);
  await put(
    'pages',
    page,
    sealRecord(page, (writer) => writeNode(writer, { ...node, ...edit(node) })),
  );
}

describe('finds nothing wrong', () => {
  it('with a sound store, or an empty one', async () => {
    expect(await verify()).toEqual([]);
    expect(await problemsOf(await open())).toEqual([]);
  });

  it('with a state that later checkpoints have replaced', async () => {
    await add(storage, quadsOf(40, 80));
    expect(await verify()).toEqual([]);
    await write(storage, compact);
    expect(await verify()).toEqual([]);
    expect(await problemsOf(storage)).toEqual([]);
  });

  it('while another tab stages pages and commits them', async () => {
    const { finish } = await pausedWrite(await open(name, { logWeight: 300 }), quadsOf(40, 100));
    expect(await verify()).toEqual([]);
    expect((await Promise.all([verify(), finish()]))[0]).toEqual([]);
  });
});

describe('reports', () => {
  it('each damaged or missing page, although the cache has it', async () => {
    const [first, second] = await leaves();
    await flipBit(storage, 'pages', first);
    await raw(storage, 'pages', (pages) => pages.delete(second));
    expect(await verify()).toEqual([
      expect.stringContaining(`page ${first} fails its checksum`),
      expect.stringContaining(`page ${second} is missing`),
    ]);
  });

  it.each([
    ['out of order', ({ run }) => ({ run: new Tuples(run.cells.toReversed()) })],
    ['does not start with the key', ({ run }) => ({ run: slice(run, 1, run.length) })],
    ['is counted as', ({ run }) => ({ run: slice(run, 0, 2) })],
    ['reaches into the next page', ({ run }) => ({ run: new Tuples(run.cells.with(-4, 999)) })],
  ])('of a leaf: %s', async (problem, edit) => {
    await rewrite((await leaves())[0], edit);
    expect(await verify()).toEqual([expect.stringContaining(problem)]);
  });

  it.each([
    [
      'is used twice',
      () => rewrite(state.head.roots.SPOG.page, ({ pages }) => ({ pages: pages.with(1, pages[0]) })),
    ],
    ['the head fails its checksum', () => flipBit(storage, 'meta', HEAD_KEY)],
    ['stored head is not the one', () => put('meta', HEAD_KEY, sealHead({ ...state.head, revision: 9 }))],
    ['the page claim fails its checksum', () => flipBit(storage, 'meta', CLAIM_KEY)],
    ['log record 2 fails its checksum', () => flipBit(storage, 'log', 2)],
    ['log record 3 is missing', () => raw(storage, 'log', (log) => log.delete(3))],
    ['is leaked', () => put('pages', firstPageOf(2) - 1, new Uint8Array(8))],
    ['nobody has claimed', () => put('pages', firstPageOf(9), new Uint8Array(8))],
  ])('%s', async (problem, damage) => {
    await damage();
    expect(await verify()).toEqual([expect.stringContaining(problem)]);
  });

  it('a page in use that a sweep would delete', async () => {
    await expect.poll(() => keysIn(storage, 'garbage')).toEqual([]);
    await put('garbage', 1, sealGarbage(1, { pages: [(await leaves())[0]], below: 0 }));
    expect(await verify()).toEqual([expect.stringContaining('listed as garbage')]);
  });

  it('wrong usage figures', async () => {
    await put('meta', HEAD_KEY, sealHead({ ...state.head, usage: { pages: 1, bytes: 1 } }));
    expect(await problemsOf(await open(name))).toEqual([expect.stringContaining('The head counts 1 pages')]);
  });

  const literal = (serial) => makeId(2, serial);

  it.each([
    ['quads of GOSP are not the same', { GOSP: adding(rowsOf(0, 1, 1, 1)) }],
    ['removes entries that POSG lacks', { POSG: removing(rowsOf(9, 9, 9, 9)) }],
    ['in use, but not in the dictionary', { terms: removing(BY_NUMBER.of([1], ['<urn:s0'])) }],
    ['table of keys does not agree', { keys: adding(BY_TEXT.of([1], ['<urn:other'])) }],
    ['table of chunks does not agree', { chunks: adding(BY_NUMBER.of([5], ['stray'])) }],
    ['not of the kind', { terms: adding(BY_NUMBER.of([literal(31)], ['_blank'])) }],
    ['given out again', { terms: adding(BY_NUMBER.of([literal(99)], ['"late'])) }],
    [
      'has the two ids',
      {
        terms: adding(BY_NUMBER.of([literal(31)], ['"text 5'])),
        keys: adding(textKeyEntries([literal(31)], ['"text 5'])),
      },
    ],
  ])('of a faulty commit: %s', async (problem, changes) => {
    await write(storage, async (draft) => {
      draft.nextSerials = draft.nextSerials.with(2, 32);
      // A change to the dictionary alone would not be committed.
      await writeSetting(draft, 'prefixes', {});
      for (const [table, change] of Object.entries(changes)) await draft.change(table, change);
    });
    expect(await problemsOf(storage)).toContainEqual(expect.stringContaining(problem));
    expect((await latest(storage)).logRecords).toBe(3);
  });

  it('the first hundred problems, and how many more there are', async () => {
    await raw(storage, 'pages', (pages) =>
      Promise.all(Array.from({ length: 130 }, (_, at) => pages.put(new Uint8Array(8), at + 1))),
    );
    expect((await verify()).slice(100)).toEqual(['There are 30 more problems.']);
  });
});

it('stops when it is cancelled', async () => {
  const task = new Task();
  task.cancel('stop');
  await expect(verify(task)).rejects.toBe('stop');
});
