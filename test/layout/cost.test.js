/** What reads cost, in pages and in members. */
import { quad, range, toTerm } from 'sixfold';
import { collection, layout, list, optional, required, self } from 'sixfold/layout';
import { describe, expect, it } from 'vitest';
import { Finder } from '../../src/layout/engine/read/members.js';
import { PageCache } from '../../src/storage/pages/page-cache.js';
import { PageWriter } from '../../src/storage/pages/page-writer.js';
import { measure, SMALL_PAGES } from '../dataset/grid.js';
import { eventually, observed } from '../live/observe.js';
import { ex, openTestStore, times } from '../open-test-store.js';
import { id, Item } from './notes.js';
import { spyOn } from './set-up.js';

const Task = layout(
  { type: ex.Task },
  {
    id: self(),
    edited: required(ex.edited, 'date'),
    state: optional(ex.state, 'string'),
    items: list(ex.items, Item),
  },
);

/** The task that is `place` from the oldest. Its identifier does not follow its date. */
const taskAt = (place, size) => ({
  id: id(`t${(place * 7919) % size}`),
  edited: new Date(place * 1000),
  state: `s${place % 5}`,
  items: [],
});

/** Two other predicates have twice as many dates, before and after those of the tasks. */
async function openTasks(size) {
  const writer = await openTestStore({ tuning: SMALL_PAGES });
  const tasks = times(size, (place) => taskAt(place, size)).sort((a, b) => (a.id < b.id ? -1 : 1));
  const dates = (predicate, first) =>
    times(size, (n) => quad(ex(`e${n}`), predicate, toTerm(new Date((first + n) * 1000))));
  await writer.insertAll(dates(ex.before, -size));
  await collection(writer, Task).putAll(tasks);
  await writer.insertAll(dates(ex.after, size));
  await writer.close();
  return () => openTestStore({ name: writer.name, tuning: SMALL_PAGES });
}

/** A function that counts the members which the engine has read since it was last called. */
function countReads() {
  const spy = spyOn(Finder.prototype, 'examine');
  return () => spy.mock.calls.splice(0).reduce((sum, [ids]) => sum + ids.length, 0);
}

it.each([
  [1000, { first: 68, oldest: 73, later: 73, bounded: 99, ofState: 71, count: 17 }],
  [8000, { first: 108, oldest: 88, later: 94, bounded: 137, ofState: 143, count: 21 }],
])('reads a page of ten of %i members from few B-tree pages, in a new connection', async (size, expected) => {
  const open = await openTasks(size);
  const newest = (tasks) => tasks.orderBy('edited', 'desc');
  const middle = taskAt(size / 2, size);
  const reads = {
    first: [(tasks) => newest(tasks.all()), size - 1],
    oldest: [(tasks) => tasks.all().orderBy('edited'), 0],
    later: [(tasks) => newest(tasks.all()).after(middle), size / 2 - 1],
    bounded: [(tasks) => newest(tasks.where({ edited: range({ lte: middle.edited }) })), size / 2],
    ofState: [(tasks) => newest(tasks.where({ state: 's0' })), size - 5],
  };
  const pages = {};
  for (const [name, [read, place]] of Object.entries(reads)) {
    const store = await open();
    const cost = await measure(store, () =>
      read(collection(store, Task, { lenient: true }))
        .limit(10)
        .toArray(),
    );
    expect([cost.result.length, cost.result[0]], name).toEqual([10, taskAt(place, size)]);
    pages[name] = cost.pages;
  }
  const store = await open();
  const counted = await measure(store, () => collection(store, Task).all().count());
  expect([counted.result, { ...pages, count: counted.pages }]).toEqual([size, expected]);
  expect((await store.stats()).pages).toBeGreaterThan(size / 2);
});

describe('after one edit, a subscription', () => {
  const SIZE = 400;

  async function follow(read) {
    const store = await (await openTasks(SIZE))();
    const tasks = collection(store, Task, { lenient: true });
    const { calls } = await observed(read(tasks));
    const membersRead = countReads();
    /** The members that were read again, and how many of the objects are new. */
    async function after(write) {
      const before = calls.at(-1);
      await write();
      await eventually(() => expect(calls.at(-1)).not.toBe(before));
      return [
        membersRead(),
        Array.isArray(before) ? calls.at(-1).filter((task) => !before.includes(task)).length : calls.at(-1),
      ];
    }
    return { store, tasks, after };
  }

  const at = (place) => taskAt(place, SIZE).id;

  it('reads that member, and the one that takes its place in the window', async () => {
    const { store, tasks, after } = await follow((tasks) => tasks.all().orderBy('edited', 'desc').limit(50));
    expect(await after(() => tasks.update(at(390), { state: 'done' }))).toEqual([1, 1]);
    expect(await after(() => tasks.update(at(7), { edited: new Date(1e9) }))).toEqual([1, 1]);
    // The refill passes the last member of the window too.
    expect(await after(() => tasks.update(at(380), { edited: new Date(0) }))).toEqual([3, 1]);
    expect(await after(() => tasks.update(at(391), { items: [{ text: 'a' }, { text: 'b' }] }))).toEqual([
      1, 1,
    ]);
    await store.compact();
    const tick = 'INSERT { ?item <http://e/done> true } WHERE { ?item <http://e/text> "b" }';
    expect(await after(() => store.update(tick))).toEqual([1, 1]);
    expect(await after(() => tasks.delete(at(399)))).toEqual([2, 1]);
  });

  it.each([
    ['all members', (tasks) => tasks.all(), [1, 1]],
    ['a list by text', (tasks) => tasks.all().orderBy('state').limit(50), [1, 1]],
    ['a count', (tasks) => tasks.where({ state: 's1' }).count(), [0, 79]],
  ])('to %s reads no other member', async (_what, read, expected) => {
    const { tasks, after } = await follow(read);
    expect(await after(() => tasks.update(at(1), { state: 'a' }))).toEqual(expected);
  });

  it('keeps its unchanged objects after a commit that is too large to follow', async () => {
    const { store, after } = await follow((tasks) => tasks.all());
    const states = times(5000, (n) => quad(ex(n === 0 ? 't0' : `other${n}`), ex.state, toTerm('z')));
    expect(await after(() => store.insertAll(states))).toEqual([SIZE, 1]);
  });
});

describe('a putAll of several chunks', () => {
  const tuning = { ...SMALL_PAGES, logWeight: 2048, chunkQuads: 20_000 };
  const tasks = times(3500, (n) => taskAt((n * 1009) % 3500, 3500));

  it('builds each page about once, although its keys are scattered', async () => {
    const store = await openTestStore({ tuning });
    const built = spyOn(PageWriter.prototype, 'add');
    await collection(store, Task).putAll(tasks);
    const { pages } = await store.stats();
    expect(pages).toBeGreaterThan(500);
    expect(built.mock.calls.length).toBeLessThan(1.05 * pages);
  });

  it('lowers the budget of the cache only while it runs, even if it fails', async () => {
    const store = await openTestStore({ tuning: { ...tuning, chunkQuads: 2000 } });
    const cached = spyOn(PageCache.prototype, 'set');
    let during;
    function* failing() {
      yield* [...tasks, ...tasks];
      during = cached.mock.contexts[0].ceiling;
      throw new Error('of the app');
    }
    await expect(collection(store, Task).putAll(failing())).rejects.toThrow('of the app');
    expect([during, cached.mock.contexts[0].ceiling]).toEqual([32 * 2 ** 20, Infinity]);
  });
});
