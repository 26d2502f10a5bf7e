// An app's test file, which test-runners.js runs under each recipe. It uses every global that Sixfold needs.
/* global test, expect */
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { deleteStore, namespace, openStore, range, restoreStore } from 'sixfold';
import { canonicalize, createSerializer, parse } from 'sixfold/formats';
import { createHistory } from 'sixfold/history';
import { collection, layout, required, self, toJsonSchema } from 'sixfold/layout';
import { toDataset } from 'sixfold/rdfjs';
import { attachRemote } from 'sixfold/sync';

const ex = namespace('http://e/');
const TRIPLE = '<http://e/s> <http://e/p> "é" .\n';

function storeTest(title, work) {
  test(title, async () => {
    const store = await openStore(title);
    await work(store);
    await store.close();
    await deleteStore(title);
  });
}

test('there is a page', () => expect(document.createElement('p').tagName).toBe('P'));

storeTest('every kind of input loads', async (store) => {
  const inputs = [
    TRIPLE,
    new File([TRIPLE], 'data.nt'),
    new Blob([TRIPLE], { type: 'text/turtle' }),
    new File([Uint8Array.from(gzipSync(TRIPLE))], 'data.ttl.gz'),
    new TextEncoder().encode(TRIPLE),
    Uint8Array.from(Buffer.from(TRIPLE)).buffer,
    new Response(TRIPLE),
    new Response(TRIPLE).body,
    '{ "@id": "http://e/s", "http://e/p": "é" }',
  ];
  for (const input of inputs) {
    await store.load(input);
    expect(await store.dumpToString({ format: 'ntriples' })).toBe(TRIPLE);
    await store.removeMatching();
  }
});

storeTest('a store with B-trees is read again, verified and restored', async (store) => {
  await store.load(Array.from({ length: 5000 }, (_, at) => `<urn:s${at}> <urn:p> ${at} .`).join('\n'));
  await store.compact();
  const other = await openStore(store.name);
  expect(await other.count(null, null, range({ lt: 10 }))).toBe(10);
  expect(await other.verify()).toEqual({ ok: true, problems: [] });
  await other.close();

  const backup = new File([new Uint8Array(await new Response(store.backup()).arrayBuffer())], 'backup');
  expect(await restoreStore('restored', backup)).toBe(true);
  const restored = await openStore('restored');
  expect(await restored.count()).toBe(5000);
  await restored.close();
});

storeTest('SPARQL, search and undo work', async (store) => {
  const history = createHistory(store);
  await store.createTextIndex();
  await store.update('INSERT DATA { <urn:s> <urn:p> "some words" }');
  const [{ hash }] = await store.select('SELECT (MD5(?o) AS ?hash) { ?s ?p ?o }').toArray();
  expect(hash.value).toHaveLength(32);
  expect(await store.search('words').count()).toBe(1);
  expect(await history.undo()).toBe(true);
  expect(await store.count()).toBe(0);
});

storeTest('objects are stored, with dates of any realm', async (store) => {
  const Note = layout({ type: ex.Note }, { id: self(), edited: required(ex.edited, 'date') });
  const notes = collection(store, Note);
  await notes.put({ id: 'urn:note', edited: runInNewContext('new Date(1000)') });
  expect(await notes.all().toArray()).toEqual([{ id: 'urn:note', edited: new Date(1000) }]);
  expect(toJsonSchema(Note).properties.edited.type).toBe('string');
});

storeTest("a subscription sees another connection's write", async (store) => {
  const other = await openStore(store.name);
  await new Promise((resolve, reject) => {
    const insert = () => other.insert(ex.s, ex.p, 1).catch(reject);
    store.quadsMatching().subscribe((quads) => (quads.length > 0 ? resolve() : insert()), reject);
  });
  await other.close();
});

storeTest("the page's AbortSignal cancels a call", async (store) => {
  const controller = new AbortController();
  const endless = new ReadableStream({ pull: () => controller.abort() }, { highWaterMark: 0 });
  await expect(store.load(endless, { signal: controller.signal })).rejects.toMatchObject({ code: 'ABORTED' });
});

storeTest('a dataset is saved, canonicalised and serialised', async (store) => {
  const dataset = await toDataset(store.quadsMatching());
  for await (const quad of parse(new Blob(['[] <http://e/p> "é" .']))) dataset.add(quad);
  await dataset.save(store);
  expect(await canonicalize(store.quadsMatching())).toBe('_:c14n0 <http://e/p> "é" .\n');
  const serializer = createSerializer({ format: 'jsonld', context: { p: 'http://e/p' } });
  expect(serializer.stringify(dataset)).toContain('"p"');
});

storeTest('sync pulls through a mock fetch', async (store) => {
  const fetch = async () => new Response(TRIPLE, { headers: { 'content-type': 'text/turtle' } });
  const remote = await attachRemote(store, { graph: ex.doc, url: 'http://e/doc', fetch });
  await remote.pull();
  expect(await store.count(ex.s, ex.p, 'é', ex.doc)).toBe(1);
});

test('a store may be left open, with a subscription', async () => {
  const store = await openStore('left open');
  await store.load(TRIPLE);
  expect(await new Promise((resolve) => store.quadsMatching().subscribe(resolve))).toHaveLength(1);
});
