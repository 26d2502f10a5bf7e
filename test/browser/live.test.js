/* global sixfold, store, ex, numberedTriples, seen */
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { launchChromium } from '../../scripts/rig/puppeteer.js';
import { fromRoot } from '../../scripts/root.js';
import { serveSite } from '../browsers/site.js';
import { freeze } from './freeze.js';
import { useSite } from './use-site.js';

const site = useSite();

/** Follows the store in `window.seen`: the titles by a pattern and by SPARQL, the changes, and any errors. */
async function follow(tab) {
  await tab.evaluate(() => {
    window.seen = { pattern: [], sparql: [], changes: [], errors: [] };
    const onError = ({ code }) => seen.errors.push(code);
    const values = (terms) => terms.map(({ value }) => value).sort();
    const objects = (quads) => quads && values(quads.map(({ object }) => object));
    store.onChange(
      ({ revision, reset, added, removed }) =>
        seen.changes.push({ revision, reset, added: objects(added), removed: objects(removed) }),
      onError,
    );
    store.objects(null, ex('title')).subscribe((terms) => seen.pattern.push(values(terms)), onError);
    store
      .select('SELECT ?title { ?s <http://e/title> ?title }')
      .subscribe((rows) => seen.sparql.push(values(rows.map(({ title }) => title))), onError);
  });
  await expectTitles(tab, []);
}

const seenIn = (tab) => tab.evaluate(() => seen);
const insertTitle = (tab, title) => tab.evaluate((title) => store.insert(ex('a'), ex('title'), title), title);
const expectTitles = (tab, titles) =>
  expect.poll(() => tab.evaluate(() => [seen.pattern.at(-1), seen.sparql.at(-1)])).toEqual([titles, titles]);

async function openFollowerAndWriter(name, options) {
  const tabs = [await site.openTabWithStore(name, options), await site.openTabWithStore(name, options)];
  await follow(tabs[0]);
  return tabs;
}

test.each([
  ['with Web Locks', ''],
  ['without them', '?no-locks'],
])("a write in one tab reaches the other's subscriptions and onChange, %s", async (name, path) => {
  const [follower, writer] = await openFollowerAndWriter(name, { path });
  await insertTitle(writer, 'old');
  await expectTitles(follower, ['old']);
  await writer.evaluate(() =>
    store.update('PREFIX : <http://e/> DELETE DATA { :a :title "old" }; INSERT DATA { :a :title "new" }'),
  );
  await expectTitles(follower, ['new']);
  await writer.evaluate(async () => {
    await store.load(numberedTriples(10_001), { format: 'ntriples' });
    await store.compact();
    await store.removeMatching(ex('a'));
  });
  await expectTitles(follower, []);
  expect(await seenIn(follower)).toEqual({
    pattern: [[], ['old'], ['new'], []],
    sparql: [[], ['old'], ['new'], []],
    changes: [
      { revision: 1, added: ['old'], removed: [] },
      { revision: 2, added: ['new'], removed: ['old'] },
      { revision: 3, reset: true },
      { revision: 4, added: [], removed: ['new'] },
    ],
    errors: [],
  });
});

test('a write from a service worker reaches a tab', async () => {
  const tab = await site.openTabWithStore('pushed');
  await follow(tab);
  await tab.evaluate(async () => {
    await navigator.serviceWorker.register('/writing-service-worker.js', { type: 'module' });
    (await navigator.serviceWorker.ready).active.postMessage('pushed');
  });
  await expectTitles(tab, ['pushed']);
  expect((await seenIn(tab)).changes).toEqual([{ revision: 1, added: ['pushed'], removed: [] }]);
  await tab.evaluate(async () => (await navigator.serviceWorker.ready).unregister());
});

describe('a tab that was frozen catches up', () => {
  let server, browser;
  beforeAll(async () => {
    server = await serveSite();
    browser = await launchChromium();
    return () => Promise.all([browser.close(), server.close()]);
  });

  /** Resolves to a frozen tab that follows the store, one that writes, and the function that wakes the first. */
  async function openFrozenAndWriter(name, entry, path = '', beforeFreeze = () => {}) {
    const tabs = [await browser.openTab(server.url + path), await browser.openTab(server.url + path)];
    onTestFinished(() => Promise.all(tabs.map((tab) => tab.close())));
    for (const tab of tabs) {
      await tab.evaluate(
        async (entry, name) => void (window.store = await window[entry].openStore(name)),
        entry,
        name,
      );
    }
    await follow(tabs[0]);
    await tabs[0].evaluate(beforeFreeze);
    return [...tabs, await freeze(tabs[0])];
  }

  async function warnOfFreeze() {
    document.dispatchEvent(new Event('freeze'));
    const isPinned = async () =>
      (await navigator.locks.query()).held.some(({ name }) => name.includes('-pin:'));
    while (await isPinned()) await new Promise((resolve) => setTimeout(resolve, 20));
  }

  const countGarbage = (tab) =>
    tab.evaluate(async () => {
      const result = (request) =>
        new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
      const database = await result(indexedDB.open(`sixfold:${store.name}`));
      return result(database.transaction('garbage').objectStore('garbage').count()).finally(() =>
        database.close(),
      );
    });

  test.each([
    ['sixfold', ''],
    ['inThread', ''],
    ['inThread', '?no-locks'],
  ])('commit by commit, and blocks no writer meanwhile: %s%s', async (entry, path) => {
    const [follower, writer, wake] = await openFrozenAndWriter(`frozen ${entry}${path}`, entry, path);
    for (const title of ['1', '2', '3']) await insertTitle(writer, title);
    await wake();
    await expectTitles(follower, ['1', '2', '3']);
    await expect
      .poll(async () => (await seenIn(follower)).changes.map(({ added }) => added))
      .toEqual([['1'], ['2'], ['3']]);
  });

  test.each(['sixfold', 'inThread'])(
    'with a reset, when what it missed has been swept: %s',
    async (entry) => {
      // A worker may be frozen before it hears of it, and then keeps its pin. This one is given the time.
      const warn = entry === 'sixfold' ? warnOfFreeze : undefined;
      const [follower, writer, wake] = await openFrozenAndWriter(`swept ${entry}`, entry, '', warn);
      for (const title of ['1', '2']) await insertTitle(writer, title);
      await writer.evaluate(() => store.compact());
      await expect.poll(() => countGarbage(writer)).toBe(0);
      await wake();
      await expectTitles(follower, ['1', '2']);
      await insertTitle(writer, '3');
      await expectTitles(follower, ['1', '2', '3']);
      expect(await seenIn(follower)).toMatchObject({
        changes: [
          { revision: 2, reset: true },
          { revision: 3, added: ['3'] },
        ],
        errors: [],
      });
    },
  );
});

test('a worker that dies while no call is pending ends each subscription with WORKER', async () => {
  const tab = await site.openTab();
  await tab.clock.install();
  await tab.evaluate(async () => {
    window.worker = new Worker('/dist/worker.js', { type: 'module' });
    window.store = await sixfold.openStore('dying', { worker: () => window.worker });
  });
  await follow(tab);
  await tab.evaluate(() => window.worker.terminate());
  await expect
    .poll(() => tab.clock.runFor(20_000).then(async () => (await seenIn(tab)).errors))
    .toEqual(['WORKER', 'WORKER', 'WORKER']);
});

test('without onError, what a callback throws is an uncaught error and stops nothing', async () => {
  const tab = await site.openTabWithStore('throwing');
  const uncaught = [];
  tab.on('pageerror', ({ message }) => uncaught.push(message));
  await tab.evaluate(() => {
    store.onChange(() => {
      throw new Error('Fails on purpose.');
    });
  });
  await follow(tab);
  for (const title of ['1', '2']) await insertTitle(tab, title);
  await expectTitles(tab, ['1', '2']);
  await expect.poll(() => uncaught).toEqual(['Fails on purpose.', 'Fails on purpose.']);
});

// Here because it needs the built package.
test('a Node process gets its last call and ends by itself, with a subscription left open', async () => {
  const script = `
    import { namedNode, openStore } from 'sixfold';
    const [store, iri] = [await openStore('exit'), namedNode('urn:a')];
    store.onChange(() => {});
    store.objects().subscribe(({ length }) => (length < 3 ? store.insert(iri, iri, length) : console.log('three')));`;
  const options = { cwd: fromRoot('.'), timeout: 30_000 };
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ['--input-type=module', '-e', script],
    options,
  );
  expect(stdout).toBe('three\n');
});
