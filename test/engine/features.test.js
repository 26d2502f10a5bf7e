import { deleteStore } from 'sixfold';
import { collection, layout, self } from 'sixfold/layout';
import { attachRemote } from 'sixfold/sync';
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { expectedFeatures } from '../../src/client/expected-features.js';
import { Engine } from '../../src/engine/engine.js';
import { LAZY_FEATURES } from '../../src/features/lazy.js';
import { openThrough } from '../../src/store/open.js';
import { errorCodeOf, ex, gate, openTestStore } from '../open-test-store.js';
import { DocumentServer, GRAPH } from '../sync/mock-servers.js';

const [s, p] = [ex('s'), ex('p')];
const OBJECTS = 'SELECT ?o { ?s ?p ?o } ORDER BY ?o';
const valuesOf = async (results) => (await results.toArray()).map((row) => (row.o ?? row).value).sort();
const offline = () => Promise.reject(new TypeError('Failed to fetch'));

/** A connection that loads its features as a worker does. Each fetch first awaits `network.answer(name)`. */
async function openLazily(name = 'lazy', answer = () => {}) {
  const network = { requests: [], answer };
  const through = ([name, entry]) => {
    const code = async () => {
      network.requests.push(name);
      await network.answer(name);
      return entry.code();
    };
    return [name, { ...entry, code }];
  };
  const catalog = Object.fromEntries(Object.entries(LAZY_FEATURES).map(through));
  const store = await openThrough(
    async ({ host }) => ({ endpoint: new Engine(host, catalog), dispose() {} }),
    name,
  );
  onTestFinished(() => store.close().then(() => deleteStore(name)));
  return { store, network };
}

/** Holds up every fetch until `open` is called. */
function slow(network) {
  const { passed, open } = gate();
  network.answer = () => passed;
  return open;
}

// Other test files may have defined layouts in this process.
beforeEach(() => expectedFeatures.clear());
afterEach(() => vi.useRealTimers());

describe('a feature', () => {
  it('is not fetched for patterns, writes, transactions or subscriptions', async () => {
    const { store, network } = await openLazily();
    await store.insert(s, p, 'a');
    await store.transaction((transaction) => transaction.insert(s, p, 'b'));
    await new Promise((resolve, reject) => store.objects(s, p).subscribe(resolve, reject));
    expect(await store.count()).toBe(2);
    expect(network.requests).toEqual([]);
  });

  it('is fetched once, however many calls wait for it', async () => {
    const { store, network } = await openLazily();
    await Promise.all([store.ask('ASK {}'), store.ask('ASK {}'), store.update('CLEAR ALL')]);
    await store.ask('ASK {}');
    expect(network.requests).toEqual(['sparql']);
  });

  it.each([
    'ASK { FILTER(MD5("") != "") }',
    'ASK { OPTIONAL { BIND(1 AS ?a) FILTER(SHA1("") != "") } FILTER(BOUND(?a)) }',
    'ASK { FILTER EXISTS { FILTER(STRLEN(SHA256("")) = 64) } }',
    'ASK { { SELECT (MAX(SHA384("")) AS ?a) {} } FILTER(BOUND(?a)) }',
    'ASK { { SELECT * { VALUES ?a { "a" "b" } } ORDER BY SHA512(?a) LIMIT 1 } }',
    'ASK { FILTER(isBlank(BNODE("a"))) }',
  ])('for hashes is fetched wherever a query uses one: %s', async (query) => {
    const { store, network } = await openLazily();
    expect(await store.ask(query)).toBe(true);
    expect(network.requests).toEqual(['sparql', 'hashes']);
  });

  it('for layouts is fetched on opening once one is defined, and again on use if that failed', async () => {
    const Note = layout({ type: ex.Note }, { id: self() });
    const { store, network } = await openLazily('lazy', offline);
    await store.insert(s, p, 'a');
    expect(network.requests).toEqual(['layout']);
    network.answer = () => {};
    expect(await collection(store, Note).put({ id: 'urn:a' })).toBe(true);
    expect(network.requests).toEqual(['layout', 'layout']);
  });

  it('for a syntax is fetched without the others', async () => {
    const { store, network } = await openLazily();
    await store.load('{ "@id": "urn:a", "urn:p": 1 }', { format: 'jsonld' });
    expect(network.requests.sort()).toEqual(['formats', 'jsonld']);
  });
});

describe('a feature that cannot be fetched', () => {
  it.each([
    ['sparql', 'SPARQL', (store) => store.update('INSERT DATA { <urn:a> <urn:p> 1 }')],
    [
      'hashes',
      "SPARQL's hash",
      (store) => store.update('INSERT { <urn:a> <urn:p> ?o } WHERE { BIND(MD5("") AS ?o) }'),
    ],
    ['formats', 'loading and dumping', (store) => store.load('<urn:a> <urn:p> 1 .')],
    ['turtle', 'Turtle', (store) => store.load('<urn:a> <urn:p> 1 .', { format: 'turtle' })],
    ['jsonld', 'JSON-LD', (store) => store.load('{ "@id": "urn:a", "urn:p": 1 }')],
  ])('fails the call, changes nothing, and is tried again: %s', async (feature, title, write) => {
    const { store, network } = await openLazily();
    network.answer = (name) => name === feature && offline();
    const message = expect.stringMatching(new RegExp(`its code for ${title}.*Failed to fetch.*precache`));
    await expect(write(store)).rejects.toMatchObject({ code: 'NETWORK', message });
    expect(await store.count()).toBe(0);

    network.answer = () => {};
    await write(store);
    expect(await store.count()).toBe(1);
  });

  it('lets the writes behind it go through', async () => {
    const { store, network } = await openLazily();
    network.answer = offline;
    const [code] = await Promise.all([errorCodeOf(store.update('CLEAR ALL')), store.insert(s, p, 'a')]);
    expect([code, await store.count()]).toEqual(['NETWORK', 1]);
  });

  it('is given up when its request hangs', async () => {
    const { store, network } = await openLazily();
    slow(network);
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    const code = errorCodeOf(store.update('CLEAR ALL'));
    await vi.waitFor(() => expect(network.requests).toEqual(['sparql']));
    await vi.advanceTimersByTimeAsync(30_000);
    expect(await code).toBe('NETWORK');
  });

  const WRITES = [
    (store) => store.graph(GRAPH).insert(s, p, 'new'),
    (store) => store.graph(GRAPH).remove(s, p, 'old'),
    (store) => store.load('<urn:a> <urn:p> "new" .', { graph: GRAPH }),
    (store) => store.update('CLEAR ALL'),
    (store) => store.transaction((transaction) => transaction.graph(GRAPH).insert(s, p, 'new')),
  ];

  it.each([
    [
      'search',
      (store) => store.createTextIndex(),
      async (store) =>
        (await store.search('old').toArray()).length + (await store.search('new').toArray()).length,
    ],
    [
      'sync',
      (store) => attachRemote(store, new DocumentServer().options),
      async (store, remote) => (await remote.pending()).added.length,
    ],
  ])('refuses every write to a store whose tables it keeps: %s', async (feature, enable, countDerived) => {
    // Opened before the other tab adds the tables, so it cannot know of them in advance.
    const { store, network } = await openLazily('derived');
    await store.insert(ex('other'), p, 1);
    const other = await openTestStore({ name: 'derived' });
    const handle = await enable(other);
    await other.graph(GRAPH).insert(s, p, 'old');

    network.answer = (name) => name === feature && offline();
    for (const write of WRITES) expect(await errorCodeOf(write(store))).toBe('NETWORK');
    expect(await valuesOf(store.graph(GRAPH).objects())).toEqual(['old']);

    network.answer = () => {};
    await WRITES[0](store);
    await vi.waitFor(async () => expect(await countDerived(other, handle)).toBe(2));
    expect(await store.verify()).toEqual({ ok: true, problems: [] });
  });
});

describe('while a feature is on its way', () => {
  it('writes keep their order', async () => {
    const { store, network } = await openLazily();
    const open = slow(network);
    const writes = [
      store.insert(s, p, 'cleared'),
      store.update('CLEAR ALL'),
      store.insert(s, p, 'a'),
      store.load('<http://e/s> <http://e/p> "b", "removed" .'),
      store.remove(s, p, 'removed'),
    ];
    await writes[0];
    open();
    await Promise.all(writes);
    expect(await valuesOf(store.objects())).toEqual(['a', 'b']);
  });

  it('other reads go on, and the one that waits sees the revision of its moment', async () => {
    const { store, network } = await openLazily();
    await store.insert(s, p, 'a');
    await store.verify();
    const open = slow(network);
    const values = valuesOf(store.select(OBJECTS));
    await vi.waitFor(() => expect(network.requests).toEqual(['recovery', 'sparql']));
    await store.insert(s, p, 'b');
    await store.compact();
    expect(await store.count()).toBe(2);
    open();
    expect(await values).toEqual(['a']);
  });

  it('a transaction waits, and reads its own writes', async () => {
    const { store, network } = await openLazily();
    const open = slow(network);
    const values = store.transaction(async (transaction) => {
      await transaction.insert(s, p, 'a');
      const selected = valuesOf(transaction.select(OBJECTS));
      open();
      return selected;
    });
    expect(await values).toEqual(['a']);
  });

  it('its call can be cancelled', async () => {
    const { store, network } = await openLazily();
    const open = slow(network);
    const controller = new AbortController();
    const { signal } = controller;
    const codes = [
      store.update('INSERT DATA { <urn:a> <urn:p> 1 }', { signal }),
      store.ask('ASK {}', { signal }),
    ];
    await vi.waitFor(() => expect(network.requests).toEqual(['sparql']));
    controller.abort();
    expect(await Promise.all(codes.map(errorCodeOf))).toEqual(['ABORTED', 'ABORTED']);
    await store.insert(s, p, 'a');
    open();
    expect(await valuesOf(store.select(OBJECTS))).toEqual(['a']);
  });

  it('closing the store lets its write finish', async () => {
    const { store, network } = await openLazily('closing');
    const open = slow(network);
    const done = [store.update('INSERT DATA { <urn:a> <urn:p> 1 }'), store.insert(s, p, 'a'), store.close()];
    await vi.waitFor(() => expect(network.requests).toEqual(['sparql']));
    open();
    await Promise.all(done);
    expect(await (await openTestStore({ name: 'closing' })).count()).toBe(2);
  });
});
