import { openStore } from 'sixfold';
import { collection, layout, required, self } from 'sixfold/layout';
import { expect, it, vi } from 'vitest';
import { errorCodeOf, ex, gate, openTestStore, times } from '../open-test-store.js';

const [s, p] = [ex('s'), ex('p')];
const name = 'migrated';
const seed = (tx) => tx.load('[] <http://e/p> "seed" .', { format: 'turtle' });
const addCount = async (tx) => tx.insert(s, ex('count'), await tx.count());

it('runs each once, in order, each seeing the one before', async () => {
  const Note = layout({ type: ex('Note') }, { id: self(), title: required(ex('title'), 'string') });
  const put = (tx) => collection(tx, Note).putAll([{ id: 'urn:note', title: 'Welcome' }]);
  const [first, second, third] = [seed, put, addCount].map((migration) => vi.fn(migration));
  await openTestStore({ name, migrations: [first] });
  await openTestStore({ name, migrations: [first, second, third] });
  const store = await openTestStore({ name, migrations: [first, second, third] });
  expect([first, second, third].map(({ mock }) => mock.calls.length)).toEqual([1, 1, 1]);
  expect(await store.contains(s, ex('count'), 3)).toBe(true);
});

it('loads a seed with blank nodes once, however many tabs open at once, and before any of them is open', async () => {
  const counts = times(4, async () => (await openTestStore({ name, migrations: [seed, addCount] })).count());
  expect(await Promise.all(counts)).toEqual([2, 2, 2, 2]);
});

it('does not run one again that changed nothing, or whose data is gone', async () => {
  const migrations = [vi.fn(), vi.fn(seed)];
  const store = await openTestStore({ name, migrations });
  await store.update('DROP ALL');
  await store.compact();
  await openTestStore({ name, migrations });
  expect(migrations.map(({ mock }) => mock.calls.length)).toEqual([1, 1]);
});

it('rejects with the error of one that throws, which leaves no trace and runs again next time', async () => {
  const failure = new Error('from the app');
  const failing = (tx) => tx.insert(s, p, 'half').then(() => Promise.reject(failure));
  await expect(openStore(name, { migrations: [seed, failing, addCount] })).rejects.toBe(failure);
  const store = await openTestStore({ name, migrations: [seed, addCount] });
  expect([await store.count(), await store.contains(s, ex('count'), 1)]).toEqual([2, true]);
});

it('refuses an older version of the app, but not a connection that names no migrations', async () => {
  await openTestStore({ name, migrations: [seed, addCount] });
  expect(await errorCodeOf(openStore(name, { migrations: [seed] }))).toBe('FORMAT_VERSION');
  expect(await (await openTestStore({ name })).count()).toBe(2);
});

it("does not wait for another tab's transaction when there is nothing to run", async () => {
  const store = await openTestStore({ name, migrations: [seed] });
  const [begun, finish] = [gate(), gate()];
  const held = store.transaction(() => (begun.open(), finish.passed));
  await begun.passed;
  expect(await (await openTestStore({ name, migrations: [seed] })).count()).toBe(1);
  finish.open();
  await held;
});

it.each([[seed], [[seed, undefined]], [{ 1: seed }]])(
  'refuses what is no array of functions: %o',
  async (migrations) => {
    expect(await errorCodeOf(openStore(name, { migrations }))).toBe('INVALID_ARGUMENT');
  },
);
