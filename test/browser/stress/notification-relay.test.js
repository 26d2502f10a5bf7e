/* global sixfold, store, ex */
// `npm run test:leaving` shows the crash that the relay prevents, but only in some runs.
import { expect, test } from 'vitest';
import { useSite } from '../use-site.js';

const site = useSite();

/** More than the five ticks after which a silent writer loses the lock. */
const TICKS = 8;

const insert = (tab, value) => tab.evaluate((n) => store.insert(ex('s'), ex('p'), n), value);

/** Listens in a third tab. Its function waits for so many notifications of one kind, counted from its last return. */
async function listenTo(name) {
  const tab = await site.openTab();
  await tab.evaluate((name) => {
    window.heard = [];
    new BroadcastChannel(`sixfold:${name}`).onmessage = ({ data }) => window.heard.push(data);
  }, name);
  const count = (notification) => window.heard.filter((data) => data === notification).length;
  return async (notification, times) => {
    await expect
      .poll(() => tab.evaluate(count, notification), { timeout: 30_000 })
      .toBeGreaterThanOrEqual(times);
    await tab.evaluate(() => (window.heard = []));
  };
}

/** Blocks a tab's main thread with a dialog. Resolves to the function that frees it. */
async function block(tab) {
  const shown = tab.waitForEvent('dialog');
  await tab.evaluate(() => void setTimeout(() => alert('busy')));
  const dialog = await shown;
  return () => dialog.dismiss();
}

test('a worker keeps no broadcast channel open, and its store still hears of other tabs', async () => {
  const [tab, other] = [await site.openTab(), await site.openTabWithStore('relayed')];
  await tab.evaluate(async () => {
    window.worker = new Worker('/watched-worker.js', { type: 'module' });
    window.store = await sixfold.openStore('relayed', { worker: () => window.worker });
    // The app's own message follows the commit's notification, so the read after it must be fresh.
    const channel = new BroadcastChannel('app');
    window.counted = new Promise((resolve) => (channel.onmessage = () => resolve(store.count())));
  });
  await insert(tab, 1);
  await other.evaluate(async () => {
    await store.insert(ex('s'), ex('p'), 2);
    new BroadcastChannel('app').postMessage('written');
  });

  expect(await tab.evaluate(() => window.counted)).toBe(2);
  const countChannels = () =>
    new Promise((resolve) => {
      window.worker.onmessage = ({ data }) => data.openChannels !== undefined && resolve(data.openChannels);
      window.worker.postMessage('count');
    });
  expect(await tab.evaluate(countChannels)).toBe(0);
});

test('a page that comes back greets the others, which then tell it of their commits', async () => {
  const tab = await site.openTabWithStore('returning');
  await tab.evaluate(() => dispatchEvent(new Event('pagehide')));
  const other = await site.openTabWithStore('returning');
  const hear = await listenTo('returning');

  await tab.evaluate(() => dispatchEvent(new Event('pageshow')));
  await hear('commit', 1);

  await tab.evaluate(() => {
    const channel = new BroadcastChannel('app');
    window.counted = new Promise((resolve) => (channel.onmessage = () => resolve(store.count())));
    return store.count();
  });
  await other.evaluate(async () => {
    await store.insert(ex('s'), ex('p'), 1);
    new BroadcastChannel('app').postMessage('written');
  });
  expect(await tab.evaluate(() => window.counted)).toBe(1);
});

test.each(['writer', 'waiter'])(
  'a transaction keeps the write lock while the page of the %s is blocked',
  async (blocked) => {
    const name = `blocked ${blocked}`;
    const tabs = { writer: await site.openTabWithStore(name), waiter: await site.openTabWithStore(name) };
    const hear = await listenTo(name);
    await tabs.writer.evaluate(
      () =>
        new Promise((begun) => {
          window.written = store.transaction(async (tx) => {
            await tx.insert(ex('s'), ex('p'), 1);
            await new Promise((finish) => ((window.finish = finish), begun()));
          });
        }),
    );
    await tabs.waiter.evaluate(() => void (window.written = store.insert(ex('s'), ex('p'), 2)));
    // The writer says so when it begins, and again to whoever wants the lock.
    await hear('busy', 2);

    const free = await block(tabs[blocked]);
    await hear('alive', TICKS);
    await free();

    await tabs.writer.evaluate(() => (window.finish(), window.written));
    await tabs.waiter.evaluate(() => window.written);
    expect(await tabs.waiter.evaluate(() => store.count())).toBe(2);
  },
);
