/* global sixfold, inThread, outcomeOf, filling */
import { expect, onTestFinished, test } from 'vitest';
import { launchChromium } from '../../../scripts/rig/puppeteer.js';
import { serveSite } from '../../browsers/site.js';
import { IS_FULL } from '../../faults/extent.js';

/** At this size the reserve alone holds what removing half of the store writes, whatever quota is left beside it. */
const QUOTA_BYTES = 4.5e6;

const makeOwnDatabase = () => new Promise((made) => (indexedDB.open('own').onsuccess = () => made()));

/** What a site has done before it opens its first store. This decides which files Chromium's LevelDB has. */
const PASTS = {
  none() {},
  async 'own database'(browser, url) {
    await (await browser.openTab(url)).evaluate(makeOwnDatabase);
  },
  async 'earlier visit'(browser, url) {
    await PASTS['own database'](browser, url);
    await browser.restart();
  },
};

async function openTabUnderQuota(backEnd, path, past, quotaSize = QUOTA_BYTES) {
  const server = await serveSite();
  onTestFinished(() => server.close());
  const browser = await launchChromium({ backEnd });
  onTestFinished(() => browser.close());
  await PASTS[past](browser, server.url);
  const tab = await browser.openTab(server.url + path);
  const devTools = await tab.createCDPSession();
  const { origin } = new URL(server.url);
  await devTools.send('Storage.overrideQuotaForOrigin', { origin, quotaSize });
  await tab.evaluate("import('/filling.js').then((all) => void (window.filling = all))");
  return tab;
}

async function fillAndEmpty(hasLocks) {
  const open = () => (hasLocks ? sixfold : inThread).openStore('full');
  const first = await open();
  const { graphs, count } = await filling.fill(first, 'first');
  await first.close();

  const store = await open();
  const seen = { count, read: (await store.quadsMatching().toArray()).length };
  seen.whileFull = await outcomeOf(filling.addGraph(store, 'refused'));
  seen.removedOne = await store.remove(await store.quadsMatching(null, null, null, graphs.at(-1)).first());
  const half = graphs.slice(0, Math.ceil(graphs.length / 2));
  seen.removedHalf =
    (await store.transaction((tx) => tx.removeMatching(null, null, null, half))) / half.length;
  seen.afterHalf = await outcomeOf(filling.addGraph(store, 'accepted'));

  await filling.fill(store, 'second');
  await store.removeMatching();
  seen.shareOfFirstFill = (await filling.fill(store, 'third')).count / count;
  await store.close();
  await sixfold.deleteStore('full');
  return { ...seen, databases: (await indexedDB.databases()).filter(({ name }) => name !== 'own') };
}

const SETTINGS = [
  ['on SQLite and without Web Locks', 'sqlite', '?no-locks', 'none'],
  ['on LevelDB', 'leveldb', '', 'none'],
  ['on LevelDB, beside an open database of the app', 'leveldb', '', 'own database'],
  ['on LevelDB, after a visit that opened no store', 'leveldb', '', 'earlier visit'],
];

test.each(IS_FULL ? SETTINGS : SETTINGS.slice(0, 1))(
  'a site over its quota gives QUOTA, is still read, and takes writes again after a removal, %s',
  { timeout: 300_000 },
  async (_, backEnd, path, past) => {
    const tab = await openTabUnderQuota(backEnd, path, past);

    const seen = await tab.evaluate(fillAndEmpty, path === '');

    expect(seen).toMatchObject({
      read: seen.count,
      whileFull: { isSixfoldError: true, code: 'QUOTA' },
      removedOne: true,
      removedHalf: 1000,
      afterHalf: { value: 1000 },
      databases: [],
    });
    expect(seen.shareOfFirstFill).toBeGreaterThan(0.5);
  },
);

async function fillAndRemoveInSteps() {
  const store = await sixfold.openStore('full');
  const { graphs, count } = await filling.fill(store, 'first');
  const half = graphs.slice(0, graphs.length >> 1);
  for (let step = half.length; half.length > 0 && step > 0;) {
    const { code } = await outcomeOf(store.removeMatching(null, null, null, half.slice(0, step)));
    if (code === 'QUOTA') step >>= 2;
    else if (code) return { code };
    else half.splice(0, step);
  }
  return {
    share: (await store.count()) / count,
    after: await outcomeOf(filling.addGraph(store, 'accepted')),
  };
}

test.runIf(IS_FULL).each(['leveldb', 'sqlite'])(
  'a site of 40 MB over its quota takes writes again after removing less at a time, on %s',
  { timeout: 300_000 },
  async (backEnd) => {
    const tab = await openTabUnderQuota(backEnd, '', 'none', 40e6);

    const seen = await tab.evaluate(fillAndRemoveInSteps);

    expect(seen).toEqual({ share: expect.closeTo(0.5, 1), after: { value: 1000 } });
  },
);
