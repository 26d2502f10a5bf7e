/* global sixfold, ex, outcomeOf, numberedTriples, stalledStream */
import { describe, expect, test } from 'vitest';
import { useSite } from '../use-site.js';

const WORKER_ERROR = { isSixfoldError: true, code: 'WORKER' };
const site = useSite();

describe('opening rejects with WORKER', () => {
  test.each([
    ['is not found', '/missing-worker.js', /Vite 7 or older, set optimizeDeps.*worker option/],
    ['throws', '/throwing-worker.js', /did not start: .*on purpose/],
    ['is of another release', '/older-worker.js', /another version of Sixfold. Copy/],
  ])('when the script %s', async (_, url, message) => {
    const tab = await site.openTab();
    const outcome = await tab.evaluate(
      (url) => outcomeOf(sixfold.openStore('never', { worker: () => new Worker(url, { type: 'module' }) })),
      url,
    );
    expect(outcome).toMatchObject({ ...WORKER_ERROR, message: expect.stringMatching(message) });
  });
});

async function killDuringCalls(death) {
  const worker = new Worker('/mortal-worker.js', { type: 'module' });
  const store = await sixfold.openStore(death, { worker: () => worker });
  await store.load(numberedTriples(30_000), { format: 'ntriples' });

  const stream = store.quadsMatching()[Symbol.asyncIterator]();
  await stream.next();
  async function* stalledQuads() {
    yield sixfold.quad(ex('never'), ex('p'), ex('o'));
    await new Promise(() => {});
  }
  const pending = [
    store.load(stalledStream('<http://e/never> <http://e/p> 1 .\n'), { format: 'turtle' }),
    store.insertAll(stalledQuads()),
  ].map(outcomeOf);
  // A round trip, after which the calls above have reached the worker.
  await store.count();

  if (death === 'terminate') worker.terminate();
  else new BroadcastChannel('mortal-worker').postMessage(death);

  const drain = async () => {
    while (!(await stream.next()).done);
  };
  return {
    pending: await Promise.all(pending),
    stream: await outcomeOf(drain()),
    later: await outcomeOf(store.count()),
  };
}

describe('every pending and later call rejects with WORKER, and the store can be opened again', () => {
  test.each([
    ['the app terminates the worker', 'terminate'],
    ['the worker closes itself', 'close'],
    ['the worker has an uncaught error', 'throw'],
  ])('when %s', async (_, death) => {
    const tab = await site.openTab();
    expect(await tab.evaluate(killDuringCalls, death)).toMatchObject({
      pending: [WORKER_ERROR, WORKER_ERROR],
      stream: WORKER_ERROR,
      later: WORKER_ERROR,
    });

    const reopened = await tab.evaluate(async (name) => {
      const store = await sixfold.openStore(name);
      await store.insert(ex('after'), ex('p'), 1);
      return { count: await store.count(), ...(await store.verify()) };
    }, death);
    expect(reopened).toEqual({ count: 30_001, ok: true, problems: [] });
  });
});

test('closing a store ends its worker', async () => {
  const tab = await site.openTabWithStore('closing');
  expect(tab.workers()).toHaveLength(1);
  await tab.evaluate(() => window.store.close());
  await expect.poll(() => tab.workers()).toHaveLength(0);
});
