/* global sixfold, store, ex, outcomeOf */
import { describe, expect, test } from 'vitest';
import { useSite } from './use-site.js';

const site = useSite();

async function openTwoTabs(name, options) {
  return [await site.openTabWithStore(name, options), await site.openTabWithStore(name, options)];
}

/** The values of `:counter :value`, read in a transaction because that always sees the latest commit. */
const counterValues = (tab) =>
  tab.evaluate(() =>
    store.transaction(async (tx) =>
      (await tx.objects(ex('counter'), ex('value')).toArray()).map(sixfold.fromTerm),
    ),
  );

/** Increments the counter 200 times and resolves to the values written. */
async function increment() {
  const written = [];
  for (let i = 0; i < 200; i++) {
    await store.transaction(async (tx) => {
      const old = await tx.objects(ex('counter'), ex('value')).first();
      const next = sixfold.fromTerm(old) + 1;
      await tx.remove(ex('counter'), ex('value'), old);
      await tx.insert(ex('counter'), ex('value'), next);
      written.push(next);
    });
  }
  return written;
}

/** Starts a transaction that writes 1 and never ends. */
const beginTransaction = (tab) =>
  tab.evaluate(
    () =>
      new Promise((begun) => {
        void store.transaction(async (tx) => {
          await tx.insert(ex('counter'), ex('value'), 1);
          await new Promise(() => begun());
        });
      }),
  );

const insertValue = (tab, value) => tab.evaluate((n) => store.insert(ex('counter'), ex('value'), n), value);

describe('two tabs that each increment a counter 200 times end at 400', () => {
  test.each([
    ['through workers', { entry: 'sixfold' }, true],
    ['in-thread and without Web Locks', { entry: 'inThread', path: '?no-locks' }, false],
  ])('%s', async (name, options, hasLocks) => {
    const tabs = await openTwoTabs(name, options);
    expect(await tabs[0].evaluate(() => 'locks' in navigator)).toBe(hasLocks);
    await insertValue(tabs[0], 0);

    const written = await Promise.all(tabs.map((tab) => tab.evaluate(increment)));

    expect(written.flat().sort((a, b) => a - b)).toEqual(Array.from({ length: 400 }, (_, i) => i + 1));
    for (const tab of tabs) expect(await counterValues(tab)).toEqual([400]);
    expect(await tabs[0].evaluate(() => store.verify())).toEqual({ ok: true, problems: [] });
  });
});

test("a plain read comes to see another tab's commit", async () => {
  const [writer, reader] = await openTwoTabs('catch-up');
  expect(await reader.evaluate(() => store.count())).toBe(0);
  await insertValue(writer, 1);
  await expect.poll(() => reader.evaluate(() => store.count(ex('counter'), ex('value'), 1))).toBe(1);
});

test('a tab closed in a transaction leaves nothing and lets the next writer go on', async () => {
  const [closing, other] = await openTwoTabs('closed');
  await beginTransaction(closing);
  const waiting = insertValue(other, 2);
  await closing.close();

  expect(await waiting).toBe(true);
  expect(await counterValues(other)).toEqual([2]);
  expect(await other.evaluate(() => store.verify())).toEqual({ ok: true, problems: [] });
});

test('deleting a store closes it in other tabs', async () => {
  const user = await site.openTabWithStore('deleted');
  await insertValue(user, 1);
  const deleter = await site.openTab();
  const databases = () => deleter.evaluate(async () => (await indexedDB.databases()).map(({ name }) => name));
  expect(await databases()).toContain('sixfold:deleted');

  await deleter.evaluate(() => sixfold.deleteStore('deleted'));

  const outcomes = await user.evaluate(() =>
    Promise.all([store.count(), store.insert(ex('s'), ex('p'), 2)].map(outcomeOf)),
  );
  expect(outcomes).toMatchObject(Array(2).fill({ isSixfoldError: true, code: 'CLOSED' }));
  expect(await databases()).not.toContain('sixfold:deleted');
  expect(await user.evaluate(async () => (await sixfold.openStore('deleted')).count())).toBe(0);
});
