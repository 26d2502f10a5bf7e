import { expect, onTestFinished, test, vi } from 'vitest';
import { WriteSaver } from '../../src/client/write-saver.js';
import { listStashed, PageSavedWrites } from '../../src/storage/index.js';
import { internalsOf } from '../../src/store/internals.js';
import { ex, openTestStore } from '../open-test-store.js';

/** How many writes are in `localStorage`, after a page has saved one as it started to navigate, and is then left. */
async function stashedAfter(saveInIndexedDb) {
  const store = await openTestStore();
  const items = {};
  Object.setPrototypeOf(items, {
    setItem: (key, text) => (items[key] = text),
    getItem: (key) => items[key],
    removeItem: (key) => delete items[key],
  });
  for (const [name, value] of Object.entries({ localStorage: items, document: {}, addEventListener() {} }))
    vi.stubGlobal(name, value);
  const save = vi.spyOn(PageSavedWrites.prototype, 'save').mockImplementation(saveInIndexedDb);
  onTestFinished(() => (save.mockRestore(), vi.unstubAllGlobals()));

  const { channel } = internalsOf(store).caller;
  const saver = new WriteSaver(store.name, 'page');
  await saver.start(channel);
  // The write stays unconfirmed for as long as the transaction is open.
  let written;
  const stashed = await store.transaction(async (tx) => {
    written = store.insert(ex.s, ex.p, 1);
    saver.save();
    await tx.count();
    saver.leave();
    const records = listStashed(store.name);
    saver.stop();
    channel.endpoint.isHolding = false;
    return records.flatMap(({ record }) => record.writes);
  });
  await written;
  return stashed.length;
}

test.each([
  ['has not finished', () => new Promise(() => {}), 1],
  ['has failed', () => Promise.reject(new Error('Closed.')), 1],
  ['has finished', async () => {}, 0],
])(
  'a page that is left when its earlier save %s stashes only what IndexedDB lacks',
  async (_, save, count) => {
    expect(await stashedAfter(save)).toBe(count);
  },
);
