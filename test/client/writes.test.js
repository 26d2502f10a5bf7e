import { any, blankNode, defaultGraph, literal, namedNode, quad, toTerm, variable, xsd } from 'sixfold';
import { describe, expect, it } from 'vitest';
import { errorCodeOf, ex, gate, openTestStore, showAll, shown, times, TINY } from '../open-test-store.js';

const [s, p, o, g] = ['s', 'p', 'o', 'g'].map((name) => ex(name));
const numbered = (count) => times(count, (n) => quad(ex(`s${n}`), p, toTerm(n)));

describe('terms', () => {
  it('come back as they went in, after reopening', async () => {
    const store = await openTestStore();
    const objects = [
      literal('07', xsd.short),
      toTerm(7),
      literal('x', { language: 'ar', direction: 'rtl' }),
      namedNode('HTTP://E/a/../%7e'),
      quad(blankNode('b'), p, quad(s, p, literal('a b', 'en'))),
    ];
    expect(await store.insertAll(objects.map((object) => quad(s, p, object)))).toBe(5);
    await store.close();
    expect(await shown((await openTestStore({ name: store.name })).objects())).toEqual(showAll(objects));
  });

  it('do not match the longer terms that begin with them', async () => {
    const store = await openTestStore();
    await store.load('<http://e/s> <http://e/p> "ox", "oxen".');
    expect(await shown(store.quadsMatching(any, any, 'ox'))).toEqual(showAll([quad(s, p, literal('ox'))]));
  });

  it('may be a million characters long', async () => {
    const text = 'abcdefgh😀'.repeat(100_000);
    const first = await openTestStore();
    await first.insertAll([text, `${text}!`].map((value) => quad(s, p, literal(value))));
    await first.close();
    const store = await openTestStore({ name: first.name });
    const found = await store.objects(any, any, text).toArray();
    expect(found.map(({ value }) => value === text)).toEqual([true]);
  });

  it('are not added to the dictionary by a read or a removal', async () => {
    const store = await openTestStore();
    await store.insert(s, p, o);
    expect(await store.count(any, any, any, g)).toBe(0);
    expect(await store.graph(g).count()).toBe(0);
    expect(await store.remove(s, p, 'absent', g)).toBe(false);
    expect(await store.stats()).toMatchObject({ terms: 3, revision: 1 });
  });
});

describe('writes', () => {
  it('are applied in the order of the calls, awaited or not', async () => {
    const store = await openTestStore();
    const results = await Promise.all([
      store.insert(s, p, o),
      store.removeAll([quad(s, p, o)]),
      store.load('<http://e/s> <http://e/p> 1, 2.'),
      store.transaction((tx) => tx.remove(s, p, 1)),
      store.removeMatching(s),
    ]);
    expect(results).toEqual([true, 1, 2, true, 1]);
  });

  it('may be made while iterating, and are not seen by that loop', async () => {
    const store = await openTestStore({ tuning: TINY });
    await store.insertAll(numbered(40));
    for await (const one of store.quadsMatching()) {
      await store.remove(one);
      await store.insert(one.subject, ex('moved'), one.object);
    }
    expect([await store.count(), await store.count(any, ex('moved'))]).toEqual([40, 40]);
  });

  it("may take the store's own results as their source", async () => {
    const store = await openTestStore();
    await store.insertAll(numbered(5000));
    expect(await store.insertAll(store.quadsMatching())).toBe(0);
    expect(await store.graph(g).insertAll(store.quadsMatching())).toBe(5000);
    expect(await store.removeAll(store.quadsMatching())).toBe(10_000);
  });

  it('appear all at once, however large', async () => {
    const store = await openTestStore({ tuning: { chunkQuads: 1000, stageBytes: 4096 } });
    const [reached, finish] = [gate(), gate()];
    async function* source() {
      yield* numbered(9000);
      reached.open();
      await finish.passed;
    }
    const writing = store.insertAll(source());
    await reached.passed;
    expect(await store.stats()).toMatchObject({ quads: 0, revision: 0 });
    expect((await store.stats()).io.recordsWritten).toBeGreaterThan(10);
    finish.open();
    expect(await writing).toBe(9000);
    expect(await store.stats()).toMatchObject({ quads: 9000, revision: 1 });
  });
});

describe('a graph', () => {
  it('gives its triples in the default graph, and ignores the graph of a quad', async () => {
    const store = await openTestStore();
    await store.graph(g).insert(quad(s, p, o, ex('other')));
    expect(await shown(store.quadsMatching())).toEqual(showAll([quad(s, p, o, g)]));
    expect(await shown(store.graph(g).triplesMatching())).toEqual(showAll([quad(s, p, o)]));
    expect(await store.triplesMatching().toArray()).toEqual([]);
  });

  it('is listed, as the default graph is, and shares triples in a union', async () => {
    const store = await openTestStore();
    await store.insertAll([defaultGraph(), g].map((graph) => quad(s, p, o, graph)));
    expect(await shown(store.graphNames())).toEqual(showAll([defaultGraph(), g]));
    expect(await store.unionGraph().count()).toBe(1);
    expect(store.unionGraph().insert).toBeUndefined();
  });
});

describe('bad input leaves the store as it was', () => {
  const tooDeep = times(200, () => 0).reduce((inner) => quad(s, p, inner), o);

  it.each([
    ['a string as a subject', (store) => store.insert('http://e/s', p, o), 'INVALID_TERM'],
    ['a literal as a subject', (store) => store.insert(literal('x'), p, o), 'INVALID_TERM'],
    ['a variable', (store) => store.insert(s, p, variable('x')), 'INVALID_TERM'],
    ['a relative IRI', (store) => store.insert(namedNode('s'), p, o), 'INVALID_TERM'],
    ['an IRI with a space', (store) => store.insert(s, p, ex('a b')), 'INVALID_TERM'],
    ['a lone surrogate', (store) => store.insert(s, p, '\ud800'), 'INVALID_TERM'],
    ['a missing object', (store) => store.remove(s, p), 'INVALID_TERM'],
    ['no arguments', (store) => store.insert(), 'INVALID_TERM'],
    ['triple terms that nest too deeply', (store) => store.insert(s, p, tooDeep), 'LIMIT'],
    ['a bad quad after many good ones', (store) => store.insertAll([...numbered(5000), 1]), 'INVALID_TERM'],
    ['a quad for an iterable', (store) => store.removeAll(quad(s, p, o)), 'INVALID_ARGUMENT'],
    ['a string as a pattern', (store) => store.retainMatching('http://e/s'), 'INVALID_TERM'],
    ['a list with undefined', (store) => store.removeMatching([undefined]), 'INVALID_TERM'],
    ['an async matcher', (store) => store.removeMatching(async () => false), 'INVALID_ARGUMENT'],
    ['a string as a graph', (store) => store.graph('http://e/g'), 'INVALID_TERM'],
    ['a negative limit', (store) => store.quadsMatching().limit(-1), 'INVALID_ARGUMENT'],
    ['a transaction without a function', (store) => store.transaction(), 'INVALID_ARGUMENT'],
    ['a number as a document', (store) => store.load(7), 'INVALID_ARGUMENT'],
    ['an unknown format', (store) => store.load('', { format: 'pdf' }), 'INVALID_ARGUMENT'],
    ['a misspelt option', (store) => store.load('', { baseIRI: 'http://e/' }), 'INVALID_ARGUMENT'],
    ['a failed response', (store) => store.load(new Response('', { status: 404 })), 'NETWORK'],
    ['a dump without options', (store) => store.dumpToString(), 'INVALID_ARGUMENT'],
    ['a dump without a format', (store) => store.dumpToString({}), 'INVALID_ARGUMENT'],
  ])('%s', async (_name, call, code) => {
    const store = await openTestStore();
    await store.insert(s, p, o);
    expect(await errorCodeOf(() => call(store))).toBe(code);
    expect(await store.stats()).toMatchObject({ quads: 1, terms: 3, revision: 1 });
    expect(await store.insert(s, p, 1)).toBe(true);
  });

  it('and points from a string to namedNode', async () => {
    const store = await openTestStore();
    await expect(store.count('http://e/s')).rejects.toThrow(/namedNode/);
  });
});

describe("the app's own error reaches it unchanged, and nothing is written", () => {
  const error = { reason: 'not even an Error' };
  const fail = () => {
    throw error;
  };
  function* failing(items) {
    yield* items;
    fail();
  }
  async function* failingLater(items) {
    yield* failing(items);
  }
  const line = '<http://e/a> <http://e/b> <http://e/c> .\n';

  it.each([
    ['from an iterable, at once', (store) => store.insertAll(failing(numbered(2)))],
    ['from an iterable, later', (store) => store.insertAll(failing(numbered(5000)))],
    ['from an async iterable', (store) => store.removeAll(failingLater([quad(s, p, o)]))],
    ['from a stream', (store) => store.load(new ReadableStream({ pull: fail }))],
    ['from a source of Turtle', (store) => store.load(failingLater([line]), { format: 'turtle' })],
    ['from onProgress', (store) => store.load(line, { onProgress: fail })],
    ['from a matcher in a read', (store) => store.quadsMatching(fail).toArray()],
    ['from a matcher in a write', (store) => store.retainMatching(fail)],
    ['from a matcher in a dump', (store) => store.dump({ format: 'nquads', graph: fail }).getReader().read()],
    ['from a transaction', (store) => store.transaction((tx) => tx.removeMatching().then(fail))],
  ])('%s', async (_name, call) => {
    const store = await openTestStore();
    await store.insert(s, p, o);
    await expect(call(store)).rejects.toBe(error);
    expect(await store.stats()).toMatchObject({ quads: 1, revision: 1 });
  });
});

it('ends a source that it stops reading', async () => {
  const store = await openTestStore();
  const ended = gate();
  async function* source() {
    try {
      yield* ['no quad', quad(s, p, o)];
    } finally {
      ended.open('ended');
    }
  }
  expect(await errorCodeOf(store.insertAll(source()))).toBe('INVALID_TERM');
  expect(await ended.passed).toBe('ended');
});
