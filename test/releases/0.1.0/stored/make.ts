/**
 * Writes the fixture with a built release, through its public API and with its default settings.
 *
 *   node .cache/releases/0.1.0/stored/make.js <folder of the release> <fixture.json.gz>
 */
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import type { RemoteOptions } from 'sixfold/sync';
import { type DatabaseDump, dumpDatabases } from '../support/databases.js';
import { ORIGIN, Server } from '../support/server.js';
import { bulkQuads, CONTEXT_URL, NAME, noteLayout, NOTES, SLICE, termQuads } from './contents.js';

export interface Fixture {
  databases: DatabaseDump[];
  /** The store's quads, and the server's, as N-Quads. */
  quads: string;
  server: string;
  revision: number;
}

const [folder, output] = process.argv.slice(2);
if (!output) throw new Error('Usage: make.js <folder of the release> <fixture.json.gz>');
const require = createRequire(resolve(folder, 'package.json'));
const load = (entry: string) => import(pathToFileURL(require.resolve(entry)).href);
assert.equal(require('sixfold/package.json').version, '0.1.0');
const sixfold: typeof import('sixfold') = await load('sixfold');
const formats: typeof import('sixfold/formats') = await load('sixfold/formats');
const layouts: typeof import('sixfold/layout') = await load('sixfold/layout');
const { attachRemote }: typeof import('sixfold/sync') = await load('sixfold/sync');

const ex = sixfold.namespace('http://e/');
const server = new Server(await sixfold.openStore('server'), { ...sixfold, ...formats });
const store = await sixfold.openStore(NAME, {
  fetch: async () => Response.json({ '@context': { '@vocab': 'http://e/' } }),
});
const notes = layouts.collection(store, noteLayout(sixfold, layouts));

async function attach(name: string, serverGraph: string | null, options: RemoteOptions) {
  await server.set(serverGraph, ':s :kept "kept"; :dropped "dropped"; :name "base"; :home [ :city "Rome" ].');
  const remote = await attachRemote(store, { graph: ex(name), fetch: server.fetch, ...options });
  await remote.pull();
  return { remote, serverGraph, local: store.graph(ex(name)) };
}

/** Leaves three pending additions, two of them with a new blank node, one pending removal, and a conflict. */
async function diverge({ remote, serverGraph, local }: Awaited<ReturnType<typeof attach>>) {
  await local.remove(ex('s'), ex('dropped'), 'dropped');
  await local.load('PREFIX : <http://e/> :s :name "mine"; :office [ :city "Oslo" ].');
  await local.remove(ex('s'), ex('name'), 'base');
  await server.graph(serverGraph).remove(ex('s'), ex('name'), 'base');
  await server.graph(serverGraph).insert(ex('s'), ex('name'), 'theirs');
  assert.equal((await remote.pull()).conflicts, 1);
}

await store.createTextIndex({ predicates: [ex('title'), ex('body')] });
await store.load('@prefix early: <http://e/early/>. early:a early:b early:c.');
await store.load(JSON.stringify({ '@context': CONTEXT_URL, '@id': 'http://e/json', from: 'a context' }));
await notes.put(NOTES[0]);
await diverge(await attach('document', `${ORIGIN}/doc`, { url: `${ORIGIN}/doc` }));
await diverge(
  await attach('graph-store', 'http://e/graph-store', {
    url: `${ORIGIN}/store`,
    protocol: 'graph-store',
    endpoint: `${ORIGIN}/sparql`,
  }),
);
const sparql = await attach('sparql', 'http://e/far', {
  url: `${ORIGIN}/sparql`,
  protocol: 'sparql',
  remoteGraph: ex('far'),
  updateUrl: `${ORIGIN}/update`,
});

// A large load takes all of the above from the log into the pages.
const bulk = [
  ...bulkQuads(sixfold),
  ...termQuads(sixfold, 'pages'),
  sixfold.quad(ex('gone'), ex('title'), sixfold.literal('Obsolete')),
];
await store.load(formats.createSerializer({ format: 'nquads' }).stringify(bulk), { blankNodes: 'keep' });
assert.equal((await store.stats()).logRecords, 0);

// The rest are small commits, which stay in the log.
await store.removeMatching(ex('gone'));
for (const quad of termQuads(sixfold, 'log')) await store.insert(quad);
await store.load('@prefix late: <http://e/late/>. late:a late:b late:c.');
await notes.put(NOTES[1]);
await diverge(sparql);
await attach('slice', null, { url: `${ORIGIN}/sparql`, protocol: 'sparql', query: SLICE });
const readOnly = await attach('read-only', `${ORIGIN}/read-only`, {
  url: `${ORIGIN}/read-only`,
  readOnly: true,
});
await readOnly.local.insert(ex('s'), ex('remark'), 'local only');
const deleted = await attach('deleted', `${ORIGIN}/deleted`, { url: `${ORIGIN}/deleted` });
await server.graph(deleted.serverGraph).removeMatching();
await assert.rejects(deleted.remote.pull(), { status: 404 });
const lost = await attach('lost', `${ORIGIN}/lost`, {
  url: `${ORIGIN}/lost`,
  async fetch(url, init) {
    const response = await server.fetch(url, init);
    if (server.requests.at(-1)!.isWrite) throw new TypeError('The response was lost.');
    return response;
  },
});
await lost.local.load('PREFIX : <http://e/> :s :office [ :city "Oslo" ].');
await assert.rejects(lost.remote.push(), { code: 'NETWORK' });
const unsent = await attachRemote(store, { url: `${ORIGIN}/new`, graph: ex('new') });
await store.graph(unsent.graph).insert(ex('s'), ex('name'), 'never synced');

const { revision, logRecords, pages } = await store.stats();
assert.ok(logRecords > 40, 'The small commits have left the log.');
assert.ok((await store.verify()).ok);
const quads = await store.dumpToString({ format: 'nquads' });
const serverQuads = await server.data.dumpToString({ format: 'nquads' });
await store.close();
await sixfold.deleteStore('server');

const databases = await dumpDatabases();
// The quota reserve is 256 KiB of random filler that is never read. Zeros of the same length compress.
for (const [, value] of databases.find(({ name }) => name === `sixfold-reserve:${NAME}`)!.stores[0].records) {
  if ('bytes' in value) value.bytes = Buffer.from(value.bytes, 'base64').fill(0).toString('base64');
}
const fixture: Fixture = { databases, quads, server: serverQuads, revision };
writeFileSync(output, gzipSync(JSON.stringify(fixture), { level: 9 }));
console.log(`Wrote ${output}, with ${pages} pages and ${logRecords} log records.`);
