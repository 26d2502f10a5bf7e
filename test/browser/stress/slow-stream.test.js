/* global store, numberedTriples */
import { describe, expect, test } from 'vitest';
import { useSite } from '../use-site.js';

const COUNT = 60_000;
// Far smaller than the data, so the stream has to go back to IndexedDB after the compaction.
const options = { cacheBytes: 256 * 1024 };
const site = useSite();

async function startReading() {
  window.stream = store.quadsMatching()[Symbol.asyncIterator]();
  window.seen = [];
}

async function read(limit) {
  while (window.seen.length < limit) {
    const { done, value } = await window.stream.next();
    if (done) return;
    window.seen.push(`${value.subject.value} ${value.object.value}`);
  }
}

/** Replaces everything with other terms, which may be given the ids that the compaction freed. */
async function replaceAll(round) {
  const removed = await store.removeMatching();
  await store.compact();
  await store.load(numberedTriples(5000).replaceAll('value', `round ${round}`), { format: 'ntriples' });
  return removed;
}

describe('a stream that is read slowly returns its own snapshot while its quads are removed and compacted', () => {
  test.each(['its own tab', 'another tab'])('by %s', async (remover) => {
    const reader = await site.openTabWithStore(remover, options);
    await reader.evaluate((count) => store.load(numberedTriples(count), { format: 'ntriples' }), COUNT);
    const writer = remover === 'its own tab' ? reader : await site.openTabWithStore(remover, options);
    const pagesRead = () => reader.evaluate(async () => (await store.stats()).io.pagesRead);

    await reader.evaluate(startReading);
    await reader.evaluate(read, 10);
    expect(await writer.evaluate(replaceAll, 1)).toBe(COUNT);
    await reader.evaluate(read, COUNT / 3);
    expect(await writer.evaluate(replaceAll, 2)).toBe(5000);
    const readBefore = await pagesRead();
    await reader.evaluate(read, Infinity);

    expect(await pagesRead()).toBeGreaterThan(readBefore);
    const seen = await reader.evaluate(() => window.seen.sort().join('\n'));
    const expected = Array.from({ length: COUNT }, (_, i) => `http://e/s${i} value ${i}`);
    expect(seen.split('\n')).toEqual(expected.sort());
    await expect.poll(() => reader.evaluate(() => store.count())).toBe(5000);
    expect(await writer.evaluate(() => store.verify())).toEqual({ ok: true, problems: [] });
  });
});
