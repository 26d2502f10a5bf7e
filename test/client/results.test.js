import { any, quad, toTerm } from 'sixfold';
import { expect, it } from 'vitest';
import { ex, openTestStore, times } from '../open-test-store.js';
import { readRecords } from './records.js';

async function openNumbers(count, options) {
  const store = await openTestStore(options);
  await store.insertAll(times(count, (n) => quad(ex('s'), ex('p'), toTerm(n))));
  return store;
}

it('does nothing until it is read, and sees the latest revision in each run', async () => {
  const store = await openTestStore();
  const results = store.objects();
  expect(await results.first()).toBeUndefined();
  await store.insert(ex('s'), ex('p'), 1);
  expect(await results.toArray()).toEqual([toTerm(1)]);
});

it('keeps the lowest of its limits', async () => {
  const results = (await openNumbers(3000)).quadsMatching();
  const limited = [results.limit(0), results.limit(1025).limit(2000), results.limit(Infinity), results];
  expect(await Promise.all(limited.map(async (one) => (await one.toArray()).length))).toEqual([
    0, 1025, 3000, 3000,
  ]);
});

it('works no further ahead than the next batch, and stops when the loop is left', async () => {
  const store = await openNumbers(20_000);
  let asked = 0;
  const batches = store.quadsMatching(any, any, () => ++asked).batches();
  const { value } = await batches.next();
  // A whole other read gives the first every chance to run on.
  expect(await store.count(any, any, () => true)).toBe(20_000);
  expect(asked).toBeGreaterThanOrEqual(value.length);
  expect(asked).toBeLessThan(8000);
  await batches.return();
  const askedAtExit = asked;
  await store.count(any, any, () => true);
  expect(asked).toBe(askedAtExit);
});

it('returns its own revision while its quads are removed and compacted', async () => {
  const store = await openNumbers(10_000, { cacheBytes: 0 });
  const values = new Set();
  for await (const { object } of store.quadsMatching()) {
    if (values.size === 0) await store.removeMatching().then(() => store.compact());
    values.add(object.value);
  }
  expect(values).toEqual(new Set(times(10_000, String)));
});

it('gives its pages back when the loop is left early', async () => {
  const store = await openNumbers(10_000);
  const pageCount = async () => (await readRecords(store.name)).pages.length;
  const iterator = store.quadsMatching()[Symbol.asyncIterator]();
  await iterator.next();
  await store.removeMatching();
  expect(await pageCount()).toBeGreaterThan(0);
  await iterator.return();
  await expect.poll(pageCount, { timeout: 20_000 }).toBe(0);
});
