import { readdir, stat, truncate } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchChromium } from '../../scripts/rig/puppeteer.js';
import { callIn, serveSite } from '../browsers/site.js';
import { IS_FULL } from '../faults/extent.js';

/** What the visit after the crash does, and the quads that are left. Each has an origin, and so a journal, of its own. */
const VISITS = [
  ['read', 1],
  ['salvage', 1],
  ['deleteAnother', 1],
  // Shows the fault itself. It fails once Chromium is mended, which is no reason for `npm test` to fail.
  ...(IS_FULL ? [['usePlainIndexedDb', 0]] : []),
];

let browser;
const servers = {};

async function visit(site, action) {
  const tab = await browser.openTab(servers[site].url);
  return callIn(tab, 'visits.js', action);
}

/** Cuts the last record of each journal short, as a kill in the middle of a write does. */
async function tearJournals() {
  const folder = join(browser.profile, 'Default/IndexedDB');
  const journals = (await readdir(folder, { recursive: true })).filter((name) => name.endsWith('.log'));
  expect(journals.length).toBe(VISITS.length);
  for (const journal of journals) {
    const path = join(folder, journal);
    await truncate(path, (await stat(path)).size - 1000);
  }
}

beforeAll(async () => {
  for (const [site] of VISITS) servers[site] = await serveSite();
  browser = await launchChromium({ backEnd: 'leveldb' });
  for (const [site] of VISITS) await visit(site, 'fill');
  await browser.crash(tearJournals);
  for (const [site] of VISITS) await visit(site, site);
  await browser.restart();
});
afterAll(() => Promise.all([browser?.close(), ...Object.values(servers).map((server) => server.close())]));

test.for(VISITS)(
  'after a torn journal and a visit to %s, the store holds %i quads',
  async ([site, count]) => {
    expect(await visit(site, 'read')).toBe(count);
  },
);
