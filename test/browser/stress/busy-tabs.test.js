import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { launchChromium } from '../../../scripts/rig/puppeteer.js';
import { CUTS, runRounds } from '../../browsers/crash-rounds.js';
import { callIn, serveSite } from '../../browsers/site.js';
import { IS_FULL } from '../../faults/extent.js';
import { freeze } from '../freeze.js';

/** How many commits each tab makes between one event and the next. */
const STEPS = IS_FULL ? 10 : 1;
const TIMEOUT = { timeout: 60_000 + 20_000 * STEPS };
const LONG = { timeout: 4 * TIMEOUT.timeout };

let server, browser;
beforeAll(async () => {
  [server, browser] = await Promise.all([serveSite(), launchChromium()]);
});
afterAll(() => Promise.all([browser?.close(), server?.close()]));

async function openBusyTabs(name, path, seeds) {
  const tabs = [];
  for (const seed of seeds) {
    const page = await browser.openTab(server.url + path);
    onTestFinished(() => (page.isClosed() ? undefined : page.close()));
    const call = (...args) => callIn(page, 'busy-tab.js', ...args);
    await call('open', name);
    tabs.push({ page, seed, call, work: () => call('work', seed, seeds) });
  }
  return tabs;
}

/** Waits until each tab has made some more commits. Resolves to their acknowledged steps, by seed. */
async function advance(tabs) {
  const progress = () => Promise.all(tabs.map(async ({ seed, call }) => [seed, await call('progress')]));
  const before = await progress();
  const leastGain = async () => Math.min(...(await progress()).map(([, now], at) => now - before[at][1]));
  await expect.poll(leastGain, TIMEOUT).toBeGreaterThanOrEqual(STEPS);
  return Object.fromEntries(await progress());
}

const LOCKING = [
  ['with Web Locks', ''],
  ['without them', '?no-locks'],
];

test.for(IS_FULL ? LOCKING : LOCKING.slice(0, 1))(
  'four tabs write, read and compact while one is frozen in a transaction and another is closed, %s',
  LONG,
  async ([name, path]) => {
    const tabs = await openBusyTabs(name, path, [1, 2, 3, 4]);
    const [frozen, closed, ...others] = tabs;
    await Promise.all(tabs.map(({ work }) => work()));
    const steps = await advance(tabs);

    expect(await frozen.call('stop')).toBe('done');
    await frozen.call('beginTransaction');
    const wake = await freeze(frozen.page);
    Object.assign(steps, await advance([closed, ...others]));
    await closed.page.close();
    await advance(others);

    await wake();
    expect(await frozen.call('finishTransaction')).toBe('CONFLICT');
    await frozen.work();
    const survivors = [frozen, ...others];
    Object.assign(steps, await advance(survivors));

    expect(await Promise.all(survivors.map(({ call }) => call('stop')))).toEqual(['done', 'done', 'done']);
    for (const { call } of [frozen, others[0]]) expect(await call('check', steps)).toBe(0);
  },
);

// Chromium takes a minute to time an IndexedDB transaction out.
test.runIf(IS_FULL)(
  'a tab that is frozen inside IndexedDB gets CONFLICT too, and works on',
  LONG,
  async () => {
    const [frozen, other] = await openBusyTabs('timed out', '?no-locks', [7, 8]);
    await frozen.call('beginStuckTransaction');
    const wake = await freeze(frozen.page);
    await other.work();
    const steps = await advance([other]);
    expect(await other.call('stop')).toBe('done');

    await wake();

    expect(await frozen.call('ended')).toBe('CONFLICT');
    expect(await frozen.call('check', steps)).toBe(0);
  },
);

test.for(LOCKING)(
  'deleting the database under busy tabs ends their work in CLOSED, %s',
  LONG,
  async ([name, path]) => {
    const tabs = await openBusyTabs(`deleted ${name}`, path, [5, 6]);
    await Promise.all(tabs.map(({ work }) => work()));
    await advance(tabs);

    await tabs[0].page.evaluate(
      (name) => new Promise((deleted) => (indexedDB.deleteDatabase(name).onsuccess = () => deleted())),
      `sixfold:deleted ${name}`,
    );

    expect(await Promise.all(tabs.map(({ call }) => call('ended')))).toEqual(['CLOSED', 'CLOSED']);
    const names = await tabs[0].page.evaluate(async () =>
      (await indexedDB.databases()).map(({ name }) => name),
    );
    expect(names).not.toContain(`sixfold:deleted ${name}`);
  },
);

test.for(Object.keys(CUTS).map((cut, at) => [cut, 10 + at]))(
  'every acknowledged commit is there, and none in part, after %s',
  LONG,
  async ([cut, seed]) => {
    const { acknowledged } = await runRounds(cut, {
      browser,
      url: server.url,
      workload: 'workload.js',
      seed,
      rounds: 2,
    });
    expect(acknowledged).toBeGreaterThanOrEqual(2);
  },
);
