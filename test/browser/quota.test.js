/* global sixfold, inThread, outcomeOf, filling */
import { expect, onTestFinished, test } from 'vitest';
import { launchChromium } from '../../scripts/rig/puppeteer.js';
import { serveSite } from '../browsers/site.js';
import { IS_FULL } from '../faults/extent.js';

const QUOTA_BYTES = Number(process.env.QUOTA_MB ?? 3) * 1e6;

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

async function openTabUnderQuota(backEnd, path, past) {
  const server = await serveSite();
  onTestFinished(() => server.close());
  const browser = await launchChromium({ backEnd });
  onTestFinished(() => browser.close());
  await PASTS[past](browser, server.url);
  const tab = await browser.openTab(server.url + path);
  const devTools = await tab.createCDPSession();
  const { origin } = new URL(server.url);
  await devTools.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: QUOTA_BYTES });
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
  'a full site gives QUOTA, is still read, and has room again after a removal, %s',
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
