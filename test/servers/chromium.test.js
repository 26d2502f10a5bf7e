import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { expect, it, onTestFinished } from 'vitest';
import { buildPackage } from '../../scripts/build-package.js';
import { launchBrowser } from '../../scripts/rig/browser.js';
import { serve } from '../../scripts/rig/server.js';
import { fromRoot } from '../../scripts/root.js';
import { expectSameGraph, parse, PREFIXES } from './device.js';
import { solidResource } from './solid-resource.js';

/** Serves a build of its own, so that another run may be writing dist/. */
async function serveSite() {
  await mkdir(fromRoot('.cache'), { recursive: true });
  const outDir = await mkdtemp(fromRoot('.cache/servers-build-'));
  onTestFinished(() => rm(outDir, { recursive: true, force: true }));
  await buildPackage({ outDir, dts: false });
  const site = await serve({ '/': fromRoot('test/browser/site'), '/dist/': outDir });
  onTestFinished(() => site.close());
  return site;
}

/** Runs in the page. It is text, because the test runner rewrites `import()` in functions. */
const startSyncing = (name, url) => `(async () => {
  const { attachRemote } = await import('/dist/sync.js');
  window.store = await sixfold.openStore(${JSON.stringify(name)});
  window.remote = await attachRemote(store, { url: ${JSON.stringify(url)} });
  // With no interval and retries so far off, only an edit or coming online starts a round.
  remote.start({ intervalMs: Infinity, delayMs: 20, retryMs: 600_000 });
})()`;

it('two stores in Chromium edit a Solid resource offline, and sync by themselves on coming online', async () => {
  const resource = await solidResource(':ada :born 1816; :home [ :city "London"; :zip 1 ].');
  const site = await serveSite();
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());

  const unhandled = [];
  const status = (tab) =>
    tab.evaluate(() => ({ ...window.remote.status, error: window.remote.status.error?.code }));
  const expectStatus = (tab, expected) => expect.poll(() => status(tab)).toMatchObject(expected);
  const update = (tab, text) =>
    tab.evaluate((text) => window.store.update(text), `${PREFIXES}WITH <${resource.url}> ${text}`);
  async function triples(tab) {
    const text = await tab.evaluate(() => window.store.dumpToString({ format: 'nquads' }));
    return parse(text.replaceAll(`<${resource.url}> .`, '.'));
  }

  const tabs = [await browser.openTab(site.url), await browser.openTab(site.url)];
  const [a, b] = tabs;
  for (const [at, tab] of tabs.entries()) {
    tab.on('pageerror', (error) => unhandled.push(error));
    await tab.evaluate(startSyncing(`device-${at}`, resource.url));
    await expectStatus(tab, { state: 'idle', syncedAt: expect.any(Number) });
    expect(tab.workers()).toHaveLength(1);
    // This site precaches nothing, so SPARQL must be fetched while it is online.
    await tab.evaluate(() => window.store.ask('ASK {}'));
  }

  await a.context().setOffline(true);
  await update(a, 'DELETE { :ada :born 1816 } INSERT { :ada :born 1815 } WHERE {}');
  await update(b, 'DELETE { ?home :zip 1 } INSERT { ?home :zip 2 } WHERE { ?home :zip 1 }');
  for (const tab of tabs) await expectStatus(tab, { state: 'error', error: 'NETWORK', pending: 2 });
  expectSameGraph(await resource.triples(), parse(':ada :born 1816; :home [ :city "London"; :zip 1 ].'));

  // Both push at once, so either may meet the other's change.
  await a.context().setOffline(false);
  for (const tab of tabs) await expectStatus(tab, { state: 'idle', pending: 0, conflicts: 0 });
  const expected = parse(':ada :born 1815; :home [ :city "London"; :zip 2 ].');
  expectSameGraph(await resource.triples(), expected);
  for (const tab of tabs) {
    await tab.evaluate(() => window.remote.pull());
    expectSameGraph(await triples(tab), expected);
  }
  expect(unhandled).toEqual([]);
});
