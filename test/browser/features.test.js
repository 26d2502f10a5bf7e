/* global sixfold, store, ex, outcomeOf */
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { fromRoot } from '../../scripts/root.js';
import { useSite } from './use-site.js';

const site = useSite();
const partsAsked = () => site.requests.flatMap((path) => /\/worker-(\w+)\.js$/.exec(path)?.[1] ?? []);

const ask = (tab) => tab.evaluate(() => outcomeOf(store.ask('ASK { ?s ?p ?o }')));

test('a pattern needs only the core, and a first query one more file', async () => {
  const tab = await site.openTabWithStore('core');
  await tab.evaluate(async () => {
    await store.insert(ex('s'), ex('p'), 1);
    await store.quadsMatching(ex('s')).toArray();
  });
  expect(partsAsked()).toEqual(['core']);
  expect(await ask(tab)).toEqual({ value: true });
  expect(partsAsked()).toEqual(['core', 'sparql']);
});

describe('a part that fails is reported, and fetched again by the same worker', () => {
  const PATH = '/dist/worker-sparql.js';
  const ofAnotherBuild = () =>
    Buffer.from(readFileSync(fromRoot(PATH.slice(1)), 'utf8').replace(/[\da-f]{12}\//g, '000000000000/'));

  test.each([
    ['is missing', () => fromRoot('dist/missing.js'), /code for SPARQL/],
    ['is a web page', () => fromRoot('test/browser/site/index.html'), /code for SPARQL/],
    ['is of another build', ofAnotherBuild, /code for SPARQL: .*another version/],
  ])('when it %s', async (name, content, message) => {
    const tab = await site.openTabWithStore(name);
    const restore = site.replace(PATH, content());
    for (let attempt = 0; attempt < 2; attempt++)
      expect(await ask(tab)).toMatchObject({ code: 'NETWORK', message: expect.stringMatching(message) });
    restore();
    expect(await ask(tab)).toEqual({ value: false });
  });
});

test('a store with a text index takes no write while search cannot be fetched', async () => {
  const first = await site.openTabWithStore('indexed');
  await first.evaluate(() => store.createTextIndex());
  const restore = site.replace('/dist/worker-search.js', fromRoot('dist/missing.js'));
  const tab = await site.openTabWithStore('indexed');
  const insert = () => tab.evaluate(() => outcomeOf(store.insert(ex('s'), ex('p'), 'some words')));
  expect(await insert()).toMatchObject({ code: 'NETWORK', message: expect.stringContaining('text index') });
  expect(await tab.evaluate(() => store.count())).toBe(0);

  restore();
  await insert();
  expect(await tab.evaluate(async () => (await store.search('words').toArray()).length)).toBe(1);
});

test('inference is fetched by the first inferred read, which is tried again if that fails', async () => {
  const tab = await site.openTabWithStore('inferred');
  await tab.evaluate(async () => {
    await store.insert(ex('Book'), sixfold.rdfs.subClassOf, ex('Work'));
    await store.insert(ex('a'), sixfold.rdf.type, ex('Book'));
  });
  const count = () => tab.evaluate(() => outcomeOf(store.inferred().count(null, null, ex('Work'))));
  const restore = site.replace('/dist/worker-inference.js', fromRoot('dist/missing.js'));
  expect(await count()).toMatchObject({ code: 'NETWORK', message: expect.stringContaining('inference') });
  restore();
  expect(await count()).toEqual({ value: 2 });

  const counts = await tab.evaluate(async () => {
    await store.createTextIndex();
    const query = 'SELECT * { ?s <http://jena.apache.org/text#query> "dune" ; a ?class }';
    const seen = [];
    await new Promise((resolve, reject) => {
      store
        .inferred()
        .select(query)
        .subscribe((rows) => {
          if (seen.push(rows.length) === 1) store.insert(ex('a'), ex('title'), 'Dune');
          else resolve();
        }, reject);
    });
    return seen;
  });
  expect(counts).toEqual([0, 2]);
});

test.each([
  ['Array.prototype.with', () => delete Array.prototype.with],
  ['Array.prototype.toReversed', () => delete Array.prototype.toReversed],
])('a browser without %s is refused before anything is stored', async (name, remove) => {
  const tab = await site.openTab();
  await tab.evaluate(remove);
  expect(await tab.evaluate(() => outcomeOf(sixfold.openStore('too-old')))).toMatchObject({
    code: 'STORAGE',
    message: expect.stringContaining(`it lacks ${name}. Use Chrome 110`),
  });
  const databases = await tab.evaluate(() => indexedDB.databases());
  expect(databases.filter(({ name }) => name.includes('too-old'))).toEqual([]);
});
