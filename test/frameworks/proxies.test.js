import { and, literal, oneOf, quad, range, restoreStore, deleteStore, startsWith } from 'sixfold';
import { createSerializer, parse, serializeResults } from 'sixfold/formats';
import { createHistory } from 'sixfold/history';
import { collection, layout, list, multiple, required, self, toJsonLd, toJsonSchema } from 'sixfold/layout';
import { asRdfJs } from 'sixfold/rdfjs';
import { attachContainer, attachRemote, evictRemotes, listRemotes } from 'sixfold/sync';
import { describe, expect, it } from 'vitest';
import { reactive, readonly, ref } from 'vue';
import { ex } from '../open-test-store.js';
import { Pod, POD } from '../sync/mock-pod.js';
import { DocumentServer } from '../sync/mock-servers.js';
import { openCloningStore } from './open-cloning-store.js';

const textOf = (stream) => new Response(stream).text();
const valuesOf = async (results) => (await results.toArray()).map(({ value }) => value).sort();

describe.each([
  ['ref', (value) => ref(value).value],
  ['reactive', (value) => reactive({ value }).value],
  ['readonly', (value) => readonly(reactive({ value })).value],
])('inside %s', (_, p) => {
  async function openFilled() {
    const store = p(
      await openCloningStore(p({ limits: {}, migrations: [(tx) => p(tx).insert(ex.a, ex.p, 1)] })),
    );
    await store.insertAll(p([quad(ex.b, ex.p, literal('two', 'en')), quad(ex.c, ex.q, ex.a, ex.g)]));
    return store;
  }

  it('stores, graphs, snapshots, results, matchers and terms work', async () => {
    const store = await openFilled();
    const snapshot = p(await store.snapshot());
    await p(store.graph(p(ex.g))).insert(p(ex.d), p(ex.q), p(literal('1', ex.type)));
    await store.removeMatching(p(oneOf(ex.c)));
    expect(await valuesOf(p(snapshot.subjects(p([ex.a, ex.c, ex.z]))))).toEqual([ex.a.value, ex.c.value]);
    expect(await p(store.unionGraph(p([ex.g]))).count(p(startsWith('http:')))).toBe(1);
    const custom = p({ matches: () => true, constants: () => p([ex.a]) });
    expect(await p(store.quadsMatching(custom, null, p(and(p(range(p({ lt: 2 })))))).count())).toBe(1);
    expect(await new Promise((resolve) => p(store.subjects().count()).subscribe(resolve))).toBe(3);
    await snapshot.close();
  });

  it('the options of SPARQL, search and backups work', async () => {
    const store = await openFilled();
    const options = p({ prefixes: { ex, e: 'http://e/' }, bindings: { s: ex.a } });
    await store.update('INSERT { ?s e:r "words" } WHERE {}', options);
    const rows = p(store.select('SELECT ?o { ?s ex:r ?o }', options));
    expect(await textOf(serializeResults(rows, 'csv', p({ escapeFormulas: true })))).toBe('o\r\nwords\r\n');
    await store.createTextIndex(p({ predicates: [ex.r] }));
    expect(await p(store.search('wo', p({ prefix: true, predicates: [ex.r] }))).count()).toBe(1);
    expect(await restoreStore('restored', p(store.backup(p({}))), p({ replace: true }))).toBe(true);
    await deleteStore('restored');
  });

  it('the options of formats work, and so do serializers and RDF/JS streams', async () => {
    const store = await openFilled();
    const options = p({ format: 'jsonld', context: [{ p: { '@id': ex.p.value } }] });
    expect(await store.dumpToString(options)).toContain('"p":');
    const { readable, writable } = new TransformStream();
    const [text, writer] = [textOf(readable), p(p(createSerializer(options)).to(writable))];
    await writer.write(p(await store.quadsMatching().toArray()));
    await writer.finish();
    expect(await text).toContain('"p":');

    const document = '{ "@context": "urn:c", "@id": "urn:s", "p": "loaded" }';
    const reading = p({ graph: ex.h, contexts: { 'urn:c': { '@context': { p: ex.p.value } } } });
    expect(await store.load(document, reading)).toBe(1);
    expect((await parse(document, reading).next()).value.graph).toEqual(ex.h);
    const stream = p(p(asRdfJs(store)).match(null, null, null, p(ex.h)));
    expect((await new Promise((resolve) => stream.on('data', resolve))).object.value).toBe('loaded');
  });

  it('layouts, collections, objects, criteria and histories work', async () => {
    const store = await openFilled();
    const Item = p(layout({}, p({ text: required(ex.text, 'langString') })));
    const fields = {
      id: self(),
      due: required(ex.due, 'date'),
      items: list(ex.items, Item),
      also: multiple(ex.also, Item),
    };
    const Note = p(layout(p({ type: ex.Note }), p(fields)));
    const notes = p(collection(p(store.graph(ex.g)), Note, p({ languages: ['en'] })));
    const history = p(createHistory(store, p({ graph: ex.g, mergeMs: 0 })));
    const items = [{ text: { value: 'Milk', language: 'en' } }];
    const note = { id: 'urn:a', due: new Date(1), items, also: [] };
    await Promise.all([notes.put(p(note)), notes.putAll(p([{ ...note, id: 'urn:b' }]))]);
    await notes.update(p(ex.none), p({ also: items }));
    await notes.update('urn:b', p({ also: items }));

    const found = p(notes.where(p({ due: range({ lt: new Date(2) }), items: items[0] })));
    const after = p(found.orderBy('id', 'asc', p({ locale: 'en' }))).after(p(note));
    expect(await after.toArray()).toEqual([{ ...note, id: 'urn:b', also: items }]);
    expect([await history.undo(), history.status.canRedo]).toEqual([true, true]);
    expect(await notes.getAll(p(['urn:a']))).toEqual([note]);
    expect([toJsonSchema(Note).required, toJsonLd(Note, p(note))['@type']]).toEqual([
      ['id', 'due'],
      ex.Note.value,
    ]);
    expect(await notes.deleteAll(p(['urn:a']))).toBe(1);
  });

  it('remotes, containers and conflicts work', async () => {
    const store = p(await openCloningStore());
    const server = new DocumentServer();
    server.set(':s :p "base".');
    const remote = p(await attachRemote(store, p({ ...server.options, contexts: { 'urn:c': {} } })));
    await remote.pull();
    const graph = store.graph(remote.graph);
    await Promise.all([graph.removeMatching(), graph.insert(ex.s, ex.p, 'mine')]);
    server.set(':s :p "theirs".');
    await remote.pull();
    await remote.resolve(p((await remote.conflicts())[0]), p([literal('chosen')]));
    await remote.push();
    expect([server.triples()[0].object.value, remote.status.pending]).toEqual(['chosen', 0]);
    expect(await evictRemotes(store, p({ maxGraphs: 0 }))).toHaveLength(1);

    const container = p(await attachContainer(store, p({ url: POD, fetch: new Pod().fetch })));
    await container.pull();
    await container.detach(p({ clear: true }));
    expect(await listRemotes(store)).toEqual([]);
  });
});
