import { readdir, stat, truncate } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchChromium } from '../../../scripts/rig/puppeteer.js';
import { callIn, serveSite } from '../../browsers/site.js';

/** What the visit after the crash does. Each has an origin, and so a journal, of its own. */
const VISITS = ['read', 'salvage', 'deleteAnother'];

let browser;
const servers = {};

async function visit(site, action) {
  const tab = await browser.openTab(servers[site].url);
  return callIn(tab, 'visits.js', action);
}

async function listJournals() {
  const folder = join(browser.profile, 'Default/IndexedDB');
  const names = await readdir(folder, { recursive: true });
  return names
    .filter((name) => name.endsWith('.log'))
    .sort()
    .map((name) => join(folder, name));
}

async function newestJournalOf(site) {
  const { port } = new URL(servers[site].url);
  return (await listJournals()).findLast((path) => path.includes(`_${port}.indexeddb`));
}

/** Cuts the last record of each journal short, as a kill in the middle of a write does. */
async function tearJournals() {
  const journals = await listJournals();
  expect(journals.length).toBe(VISITS.length);
  for (const path of journals) await truncate(path, (await stat(path)).size - 1000);
}

beforeAll(async () => {
  for (const site of VISITS) servers[site] = await serveSite();
  browser = await launchChromium({ backEnd: 'leveldb' });
  for (const site of VISITS) await visit(site, 'fill');
  await browser.crash(tearJournals);
  for (const site of VISITS) await visit(site, site);
  await browser.restart();
});
afterAll(() => Promise.all([browser?.close(), ...Object.values(servers).map((server) => server.close())]));

test.for(VISITS)('after a torn journal and a visit to %s, the store is whole', async (site) => {
  expect(await visit(site, 'read')).toBe(1);
});

// A Chromium that leaves a torn journal by itself passes the test above whatever Sixfold does.
test.for(VISITS)('a visit to %s starts a new journal, which plain IndexedDB does not', async (site) => {
  // This tab keeps its connection, so Chromium does not reopen the site's files in between.
  await visit(site, 'usePlainIndexedDb');
  const before = await newestJournalOf(site);
  await visit(site, 'usePlainIndexedDb');
  expect(await newestJournalOf(site)).toBe(before);

  await visit(site, site);

  // Chromium starts the journal in the background, after it has reported the deletion.
  await expect.poll(() => newestJournalOf(site)).not.toBe(before);
});
