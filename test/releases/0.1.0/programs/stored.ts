/** A store that 0.1.0 wrote opens whole. Only the public API is used, so this also holds after a migration. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { gunzipSync } from 'node:zlib';
import type * as RDF from '@rdfjs/types';
import * as sixfold from 'sixfold';
import { any, literal, openStore, range, salvageStore, startsWith, type Store, xsd } from 'sixfold';
import { parse, serializeResults } from 'sixfold/formats';
import * as layouts from 'sixfold/layout';
import { attachRemote, listRemotes } from 'sixfold/sync';
import {
  bulkQuads,
  CONTEXT_URL,
  ITEMS,
  NAME,
  noteLayout,
  NOTES,
  SLICE,
  termQuads,
} from '../stored/contents.js';
import type { Fixture } from '../stored/make.js';
import { collect, ex, fails, has, show, storeWith } from '../support/check.js';
import { restoreDatabases } from '../support/databases.js';
import { ORIGIN, Server } from '../support/server.js';

const fixture: Fixture = JSON.parse(
  gunzipSync(readFileSync(new URL('../stored/fixture.json.gz', import.meta.url))).toString(),
);
const KEEP = { format: 'nquads', blankNodes: 'keep' } as const;
const QUADS = (await collect(parse(fixture.quads, KEEP))).map(show);
const Note = noteLayout(sixfold, layouts);

/** Each attachment's graph, its stored options, and its numbers of quads, pending edits and conflicts. */
const REMOTES = [
  [':document', { url: `${ORIGIN}/doc`, protocol: 'document' }, 7, 4, 1],
  [
    ':graph-store',
    { url: `${ORIGIN}/store`, protocol: 'graph-store', endpoint: `${ORIGIN}/sparql` },
    7,
    4,
    1,
  ],
  [':sparql', { url: `${ORIGIN}/sparql`, protocol: 'sparql', updateUrl: `${ORIGIN}/update` }, 7, 4, 1],
  [':slice', { url: `${ORIGIN}/sparql`, protocol: 'sparql', query: SLICE }, 1, 0, 0],
  [':read-only', { url: `${ORIGIN}/read-only`, readOnly: true }, 6, 1, 0],
  [':deleted', { url: `${ORIGIN}/deleted` }, 5, 0, 0],
  [':lost', { url: `${ORIGIN}/lost` }, 7, 2, 0],
  [':new', { url: `${ORIGIN}/new` }, 1, 1, 0],
] as const;

async function openFixture(): Promise<Store> {
  await sixfold.deleteStore(NAME);
  await restoreDatabases(fixture.databases);
  return openStore(NAME);
}

const subjectsOf = async (hits: AsyncIterable<sixfold.SearchHit>) =>
  (await collect(hits)).map(({ quad }) => quad.subject);
const unlabelled = (quads: RDF.Quad[]) =>
  quads
    .map(
      ({ predicate, object }) =>
        `${show(predicate)} ${object.termType === 'BlankNode' ? '[]' : show(object)}`,
    )
    .sort();

/** All that the store holds. The last step writes a quad and removes it. */
async function checkWhole(store: Store) {
  await has(store.quadsMatching(), ...QUADS);
  const verification = await store.verify();
  assert.deepEqual([verification.ok, verification.problems], [true, []]);

  // These come from the maker's input, not from what a store gave back.
  const written = [...termQuads(sixfold, 'pages'), ...termQuads(sixfold, 'log')];
  for (const { subject, predicate, object, graph } of written)
    assert.equal(await store.count(subject, predicate, object, graph), 1, show(object));
  await has(store.quadsMatching(startsWith('http://e/item')), ...bulkQuads(sixfold).map(show));
  assert.deepEqual(
    (await layouts.collection(store, Note).all().toArray())
      .sort((a, b) => a.id.localeCompare(b.id))
      .map((note) => ({ ...note, items: note.items.toSorted((a, b) => a.text.localeCompare(b.text)) })),
    NOTES,
  );

  assert.equal(await store.count(any, ex('rank'), range({ gte: 100, lt: 200 })), 100);
  assert.equal(await store.count(any, any, any, ex('graph0')), Math.ceil(ITEMS / 3));
  // The stored index of values agrees with the matchers of the release that opens it, whichever terms they accept.
  const epoch = new Date(0);
  for (const matcher of [
    range({ lt: 0 }),
    range({ gt: ITEMS }),
    range({ lt: epoch }),
    range({ gt: epoch }),
    startsWith('log long'),
  ]) {
    const accepted = (await store.objects(any, any, (term) => matcher.matches(term)).toArray()).map(show);
    assert.ok(accepted.length > 0);
    await has(store.objects(any, any, matcher), ...accepted);
  }
  assert.ok(
    await store.ask('ASK { ?s <http://e/term> ?year FILTER(sameTerm(?year, ?given)) }', {
      bindings: { given: literal('1951', xsd.gYear) },
    }),
  );

  await has(await subjectsOf(store.search('word1234')), ':item1234');
  assert.equal((await store.search('group7').toArray()).length, ITEMS / 50);
  await has(await subjectsOf(store.search('CREME')), 'urn:note:1', 'urn:note:2');
  await has(await subjectsOf(store.search('creme fra', { prefix: true })), 'urn:note:2');
  // One was removed, and the other's predicate is not indexed.
  for (const word of ['obsolete', 'eggs']) await has(await subjectsOf(store.search(word)));

  const trig = await store.dumpToString({ format: 'trig' });
  for (const prefix of ['early', 'late']) assert.match(trig, new RegExp(`${prefix}:a\\s+${prefix}:b`));

  const remotes = await listRemotes(store);
  assert.deepEqual(
    remotes.map(({ graph }) => show(graph)),
    REMOTES.map(([graph]) => graph),
  );
  for (const [index, [graph, options, ...counts]] of REMOTES.entries()) {
    const info = remotes[index];
    assert.deepEqual({ ...info.options, ...options }, { ...info.options });
    assert.deepEqual(
      [graph, info.quads, info.pending, info.conflicts, info.deleted],
      [graph, ...counts, graph === ':deleted'],
    );
  }
  const [, graphStore, sparql, slice, mirror] = remotes.map(({ options }) => options);
  assert.deepEqual(
    [graphStore.endpoint, show(sparql.remoteGraph!), sparql.updateUrl, slice.query, mirror.readOnly],
    [`${ORIGIN}/sparql`, ':far', `${ORIGIN}/update`, SLICE, true],
  );

  // The store has no `fetch`, so the context can only be the copy that it kept.
  await store.load(JSON.stringify({ '@context': CONTEXT_URL, '@id': 'http://e/offline', title: 'Zeppelin' }));
  await has(await subjectsOf(store.search('zeppelin')), ':offline');
  assert.equal(await store.remove(ex('offline'), ex('title'), 'Zeppelin'), true);
}

async function checkSync(store: Store) {
  await using data = await storeWith();
  await data.load(fixture.server, KEEP);
  const server = new Server(data, { ...sixfold, serializeResults });
  const infos = await listRemotes(store);
  const resume = (name: string) =>
    attachRemote(store, {
      ...infos.find(({ graph }) => graph.equals(ex(name)))!.options,
      fetch: server.fetch,
    });
  const onServer = async (name: string) => unlabelled(await server.graph(name).triplesMatching().toArray());
  const common = [':city "Oslo"', ':city "Rome"', ':home []', ':kept "kept"', ':office []'];

  for (const [name, serverGraph] of [
    ['document', `${ORIGIN}/doc`],
    ['graph-store', 'http://e/graph-store'],
    ['sparql', 'http://e/far'],
  ]) {
    const remote = await resume(name);
    const { added, removed } = await remote.pending();
    assert.deepEqual(unlabelled(added), [':city "Oslo"', ':name "mine"', ':office []']);
    assert.deepEqual(unlabelled(removed), [':dropped "dropped"']);
    const conflicts = await remote.conflicts();
    assert.deepEqual(
      conflicts.map((c) => [c.subject, c.predicate, ...c.base, ...c.local, ...c.remote].map(show)),
      [[':s', ':name', '"base"', '"mine"', '"theirs"']],
    );
    await remote.resolve(conflicts[0], 'local');
    await remote.push();
    const expected = [...common, ':name "mine"'].sort();
    assert.deepEqual(await onServer(serverGraph), expected);
    assert.deepEqual(unlabelled(await store.graph(remote.graph).triplesMatching().toArray()), expected);
  }

  // The server has had the lost push, so its blank node must not be added again.
  await (await resume('lost')).sync();
  assert.deepEqual(
    await onServer(`${ORIGIN}/lost`),
    [...common, ':dropped "dropped"', ':name "base"'].sort(),
  );
  await (await resume('new')).push();
  assert.deepEqual(await onServer(`${ORIGIN}/new`), [':name "never synced"']);
  await (await resume('read-only')).sync();
  assert.equal(await data.count(any, ex('remark')), 0);
  await server.graph(null).insert(ex('t'), ex('kept'), 'too');
  await (await resume('slice')).pull();
  await has(store.graph(ex('slice')).objects(), '"kept"', '"too"');
  const deleted = await resume('deleted');
  await fails('NETWORK', () => deleted.pull());
  await deleted.recreate();
  assert.equal((await onServer(`${ORIGIN}/deleted`)).length, 5);

  await has(
    (await listRemotes(store)).filter(({ pending }) => pending > 0).map(({ graph }) => graph),
    ':read-only',
  );
  assert.deepEqual((await store.verify()).problems, []);
}

test('the store opens whole, and its pending edits reach the server', async () => {
  await using store = await openFixture();
  assert.ok((await store.stats()).revision >= fixture.revision);
  await checkWhole(store);
  await checkSync(store);
});

test('it stays whole through writes, compaction and reopening', async () => {
  const extra = Array.from({ length: 3000 }, (_, n) =>
    sixfold.quad(ex(`extra${n}`), ex('title'), literal(`Extra ${n}`)),
  );
  {
    await using store = await openFixture();
    assert.equal(await store.insertAll(extra), extra.length);
  }
  {
    await using store = await openStore(NAME);
    assert.deepEqual((await store.verify()).problems, []);
    assert.equal(await store.removeAll(extra), extra.length);
    await store.compact();
  }
  await using store = await openStore(NAME);
  await checkWhole(store);
  await checkSync(store);
});

test('it is salvaged whole without having been opened', async () => {
  await sixfold.deleteStore(NAME);
  await restoreDatabases(fixture.databases);
  const { stream, report } = salvageStore(NAME);
  await has(parse(stream, KEEP), ...QUADS);
  assert.equal((await report).complete, true);
});

test('a damaged copy is CORRUPT, and one of a newer format FORMAT_VERSION', async () => {
  async function read() {
    await using store = await openStore(NAME);
    await store.quadsMatching().toArray();
  }
  const damaged = structuredClone(fixture.databases);
  for (const { name, records } of damaged.flatMap(({ stores }) => stores)) {
    if (name === 'pages') for (const record of records) record[1] = { bytes: btoa('damaged bytes') };
  }
  await sixfold.deleteStore(NAME);
  await restoreDatabases(damaged);
  await fails('CORRUPT', read);
  await restoreDatabases(fixture.databases.map((database) => ({ ...database, version: 1_000_000 })));
  await fails('FORMAT_VERSION', read);
});
