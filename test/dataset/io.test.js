import { any, range, startsWith } from 'sixfold';
import { describe, expect, it } from 'vitest';
import { ex } from '../open-test-store.js';
import { gridQuad, measure, openGrid } from './grid.js';

const length = async (results) => (await results.toArray()).length;

describe('the pages that are read', () => {
  it.each([1000, 8000])('are none on opening a store of %i quads', async (size) => {
    const store = await openGrid(size);
    expect(await store.stats()).toMatchObject({ quads: size, io: { pagesRead: 0, recordsWritten: 0 } });
  });

  // Each read starts with an empty cache.
  it.each([
    ['a look-up', (store) => length(store.quadsMatching(any, any, 4321)), 1, 12],
    ['a test for one quad', (store) => store.contains(gridQuad(4321)), true, 10],
    ['a count of everything', (store) => store.count(), 8000, 0],
    ['a count of a predicate', (store) => store.count(any, ex('p3')), 800, 7],
    ['a count of a graph', (store) => store.count(any, any, any, ex('g1')), 2667, 8],
    ['a range', (store) => length(store.quadsMatching(any, any, range({ gte: 4000, lt: 4020 }))), 20, 34],
    ['a wider range', (store) => store.count(any, any, range({ gte: 4000, lt: 4400 })), 400, 45],
    [
      'a range of one predicate',
      (store) => store.count(any, ex('p3'), range({ gte: 4000, lt: 4400 })),
      40,
      20,
    ],
    ['a prefix', (store) => store.count(startsWith('http://e/s77')), 88, 15],
    ['the graph names', (store) => length(store.graphNames()), 3, 20],
    ['the first of all quads', (store) => length(store.quadsMatching().limit(1)), 1, 10],
  ])('are few for %s', async (_name, read, result, pages) => {
    const store = await openGrid(8000);
    expect((await store.stats()).pages).toBeGreaterThan(500);
    expect(await measure(store, () => read(store))).toEqual({ result, pages, records: 0 });
  });

  it('are none for a look-up that is made again', async () => {
    const store = await openGrid(1000);
    const read = () => length(store.quadsMatching(ex('s5')));
    expect((await measure(store, read)).pages).toBeGreaterThan(0);
    expect(await measure(store, read)).toEqual({ result: 1, pages: 0, records: 0 });
  });
});

describe('the records that are written', () => {
  it('are one for an insert, one for a removal, and none where nothing changes', async () => {
    const store = await openGrid(1000);
    const insert = () => store.insert(ex('new'), ex('also-new'), 'text');
    const remove = () => store.remove(gridQuad(7));
    expect(await measure(store, insert)).toMatchObject({ result: true, records: 1 });
    expect(await measure(store, insert)).toMatchObject({ result: false, records: 0 });
    expect(await measure(store, remove)).toMatchObject({ result: true, records: 1 });
    expect(await measure(store, remove)).toMatchObject({ result: false, records: 0 });
  });

  it('are one for a small transaction of several writes', async () => {
    const store = await openGrid(1000);
    const work = async (tx) => [await tx.removeMatching(ex('s1')), await tx.insert(ex('s1'), ex('p1'), 0)];
    expect(await measure(store, () => store.transaction(work))).toMatchObject({
      result: [1, true],
      records: 1,
    });
  });
});

it('keeps the cache within cacheBytes while all of a larger store is read', async () => {
  const cacheBytes = 40_000;
  const store = await openGrid(8000, { cacheBytes });
  const sizes = [];
  let count = 0;
  for await (const batch of store.quadsMatching().batches()) {
    count += batch.length;
    sizes.push((await store.stats()).cachedBytes);
  }
  expect(count).toBe(8000);
  expect((await store.stats()).storedBytes).toBeGreaterThan(4 * cacheBytes);
  expect(Math.max(...sizes)).toBeLessThanOrEqual(cacheBytes);
  expect(Math.max(...sizes)).toBeGreaterThan(cacheBytes / 2);
});
