import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { reserveBlocks } from '../../src/storage/quota/reserve.js';
import { add, contents, freshName, lines, open, problemsOf, quadsOf, remove } from './rig.js';

/** Refuses the page for which `isRefused` says so. It is told how many pages came before: in the transaction, in all. */
function refusePages(isRefused) {
  const { put } = IDBObjectStore.prototype;
  const counts = new WeakMap();
  const seen = { refusals: 0, pages: 0 };
  const spy = vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementation(function (...args) {
    if (this.name !== 'pages') return put.apply(this, args);
    const inTransaction = counts.get(this.transaction) ?? 0;
    counts.set(this.transaction, inTransaction + 1);
    if (!isRefused(inTransaction, seen.pages++)) return put.apply(this, args);
    seen.refusals++;
    throw new DOMException('Full.', 'QuotaExceededError');
  });
  onTestFinished(() => spy.mockRestore());
  return seen;
}

const everyOther = (quads, first) => quads.filter((_, at) => at % 2 === first);

describe.each([
  ['in several batches', 600],
  ['with its commit', 4000],
])('a write whose pages go %s, where there is quota for small transactions only', (_, stageBytes) => {
  const stored = quadsOf(0, 60);

  async function openFilled() {
    const storage = await open(freshName(), { stageBytes, recordWeight: 100 });
    await add(storage, stored);
    return storage;
  }

  const isLarge = (inTransaction) => inTransaction >= stageBytes / 100;

  it('succeeds if it is a removal', async () => {
    const storage = await openFilled();
    const seen = refusePages(isLarge);
    await remove(storage, everyOther(stored, 0));
    expect(seen.refusals).toBeGreaterThan(0);
    expect(await contents(storage)).toEqual(lines(everyOther(stored, 1)));
    expect(await problemsOf(storage)).toEqual([]);
  });

  it('is QUOTA if it adds', async () => {
    const storage = await openFilled();
    refusePages(isLarge);
    await expect(add(storage, quadsOf(60, 75))).rejects.toMatchObject({ code: 'QUOTA' });
    expect(await contents(storage)).toEqual(lines(stored));
    expect(await problemsOf(storage)).toEqual([]);
  });
});

it('a removal that runs out of quota between two of its parts changes nothing, and leaves no pages', async () => {
  const storage = await open(freshName(), { stageBytes: 4000, recordWeight: 100 });
  await add(storage, quadsOf(0, 60));
  const seen = refusePages((_, inAll) => inAll === 0 || inAll > 20);
  await expect(remove(storage, everyOther(quadsOf(0, 60), 0))).rejects.toMatchObject({ code: 'QUOTA' });
  expect(seen.pages).toBeGreaterThan(20);
  expect(await contents(storage)).toEqual(lines(quadsOf(0, 60)));
  expect(await problemsOf(storage)).toEqual([]);
});

it.each([
  [0.2, 0],
  [0.25, 0.25],
  [1.25, 0.25],
  [1.5, 0.5],
  [2, 1],
  [16, 1],
  [64, 4],
  [4096, 32],
])('a store of %f MiB has a reserve of %f MiB', (stored, reserve) => {
  expect(reserveBlocks(stored * 2 ** 20) / 4).toBe(reserve);
});
