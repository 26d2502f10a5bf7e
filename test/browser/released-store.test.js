import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { fromRoot } from '../../scripts/root.js';
import { NAME } from '../releases/0.1.0/stored/contents.ts';
import { restoreDatabases } from '../releases/0.1.0/support/databases.ts';
import { useSite } from './use-site.js';

const site = useSite();
const fixture = JSON.parse(gunzipSync(readFileSync(fromRoot('test/releases/0.1.0/stored/fixture.json.gz'))));
const sortedLines = (text) => text.split('\n').sort();

test('a store that 0.1.0 wrote opens whole in the worker, and takes writes', async () => {
  const tab = await site.openTab();
  await tab.evaluate(restoreDatabases, fixture.databases);

  const quads = await tab.evaluate(async (name) => {
    const { ex, sixfold } = window;
    const store = await sixfold.openStore(name);
    const quads = await store.dumpToString({ format: 'nquads' });
    await store.insert(ex('s'), ex('title'), 'Zeppelin word1234', ex('document'));
    await store.close();
    return quads;
  }, NAME);
  expect(sortedLines(quads)).toEqual(sortedLines(fixture.quads));

  await tab.evaluate("import('/dist/sync.js').then((all) => void (window.sync = all))");
  const reopened = await tab.evaluate(async (name) => {
    const { ex, sixfold } = window;
    const { attachRemote, listRemotes } = window.sync;
    const worker = () => new Worker('/dist/worker.js', { type: 'module' });
    const store = await sixfold.openStore(name, { worker });
    const { options } = (await listRemotes(store)).find(({ graph }) => graph.equals(ex('document')));
    const remote = await attachRemote(store, options);
    const { added, removed } = await remote.pending();
    const texts = (quads) =>
      quads
        .filter(({ object }) => object.termType === 'Literal')
        .map(({ object }) => object.value)
        .sort();
    return {
      hits: texts((await store.search('word1234').toArray()).map(({ quad }) => quad)),
      added: texts(added),
      removed: texts(removed),
      conflicts: (await remote.conflicts()).length,
      problems: (await store.verify()).problems,
    };
  }, NAME);
  expect(reopened).toEqual({
    hits: ['Title word1234 group34', 'Zeppelin word1234'],
    added: ['Oslo', 'Zeppelin word1234', 'mine'],
    removed: ['dropped'],
    conflicts: 1,
    problems: [],
  });
});
