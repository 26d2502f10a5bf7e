/* global sixfold, store */
// `npm run test:leaving` does this fifty times over, in Firefox and WebKit too, and with the back/forward cache, which
// Playwright turns off.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchBrowser } from '../../../scripts/rig/browser.js';
import { DEPARTURES, leaveOften } from '../../browsers/leaving.js';
import { serveSite } from '../../browsers/site.js';

let server, browser;
beforeAll(async () => void ([server, browser] = await Promise.all([serveSite(), launchBrowser()])));
afterAll(() => Promise.all([browser?.close(), server?.close()]));

test.each(DEPARTURES.filter(({ way }) => way !== 'back button'))(
  'writes are applied once, and seen by the next first read: $name',
  (departure) => leaveOften(browser, server, departure, 2),
);

test('a write in pagehide is kept while another tab reads the saved writes', async () => {
  const [tab, other] = [await browser.openTab(server.url), await browser.openTab(server.url)];
  await tab.evaluate(async () => {
    window.store = await sixfold.openStore('contended');
    const ex = sixfold.namespace('http://e/');
    addEventListener('pagehide', () => store.insert(ex.s, ex.p, 'last'));
  });
  await other.evaluate(async () => {
    const opening = indexedDB.open('sixfold-saved:contended');
    await new Promise((resolve) => (opening.onsuccess = resolve));
    const saved = opening.result.transaction('saved').objectStore('saved');
    await new Promise((resolve) => {
      const read = () => (saved.count().onsuccess = () => (resolve(), window.isDone || read()));
      read();
    });
  });
  await tab.reload();
  await other.evaluate(() => (window.isDone = true));
  expect(await tab.evaluate(async () => (await sixfold.openStore('contended')).count())).toBe(1);
  await Promise.all([tab.close(), other.close()]);
});
