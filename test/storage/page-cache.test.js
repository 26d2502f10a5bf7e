import { expect, it } from 'vitest';
import { PageCache } from '../../src/storage/pages/page-cache.js';

const page = { run: { memory: 10_000 }, pages: [] };

it('stays within its budget, and keeps the page that is in use', () => {
  const cache = new PageCache(35_000);
  for (let number = 1; number <= 20; number++) {
    cache.set(number, page);
    expect(cache.get(1)).toBe(page);
    expect(cache.bytes).toBeLessThanOrEqual(35_000);
  }
  expect(cache.get(2)).toBeUndefined();
});

it('gives back the memory of pages that are deleted or replaced', () => {
  const cache = new PageCache(1e6);
  for (const number of [1, 2, 2, 3]) cache.set(number, page);
  cache.deleteBelow(3);
  expect(cache.get(3)).toBe(page);
  cache.delete(3);
  expect(cache.bytes).toBe(0);
});

it('keeps to the lower of its capacity and its ceiling', () => {
  const cache = new PageCache(55_000);
  const pagesKept = (ceiling) => {
    cache.ceiling = ceiling;
    for (let number = 1; number <= 20; number++) cache.set(number, page);
    return Math.floor(cache.bytes / page.run.memory);
  };
  expect([1e6, 25_000, Infinity].map(pagesKept)).toEqual([5, 2, 5]);
});

it('keeps a record for its own size, until the decoded page takes its place', () => {
  const cache = new PageCache(35_000);
  const record = new Uint8Array(1000);
  cache.set(1, record);
  expect([cache.get(1), cache.recordOf(1)]).toEqual([undefined, record]);
  expect(cache.bytes).toBeLessThan(2000);
  cache.set(1, page);
  expect([cache.get(1), cache.recordOf(1)]).toEqual([page, undefined]);
  expect(cache.bytes).toBeGreaterThan(page.run.memory);
});
