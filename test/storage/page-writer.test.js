import { expect, it } from 'vitest';
import { commitWrites } from '../../src/storage/idb/commit-writes.js';
import { PageCache } from '../../src/storage/pages/page-cache.js';
import { PageWriter } from '../../src/storage/pages/page-writer.js';
import { keysIn, latest, open } from './rig.js';

const LEAF = new Uint8Array(8);

// After a lost connection each transaction is tried again by itself, so batches arrive in any order.
it.each([
  ['freed', (writer, page) => writer.free(page, 0)],
  ['rolled back', (writer, _, mark) => writer.rollBack(mark)],
])('leaves no page that was %s while a later batch overtook its own', async (_, giveUp) => {
  const storage = await open();
  const base = await latest(storage);
  const writes = commitWrites(storage.database, base);
  let letArrive;
  let held = new Promise((resolve) => (letArrive = resolve));
  async function stagePages(claim, batch) {
    const wait = held;
    held = undefined;
    await wait;
    await writes.stagePages(claim, batch);
    letArrive();
  }
  const cache = new PageCache(2 ** 20);
  const writer = new PageWriter(storage.database, cache, base, 1, { ...writes, stagePages }, () => {});

  const mark = writer.mark();
  giveUp(writer, await writer.storeEncoded(LEAF), mark);
  const kept = await writer.storeEncoded(LEAF);
  await writer.commit({ ...base.head, generation: 1 });

  expect(await keysIn(storage, 'pages')).toEqual([kept]);
});
