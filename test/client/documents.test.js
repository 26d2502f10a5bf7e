import { Parser } from 'n3';
import { any, blankNode, literal, quad, toTerm } from 'sixfold';
import { describe, expect, it } from 'vitest';
import { errorCodeOf, ex, gate, openTestStore, showAll, shown, times } from '../open-test-store.js';

const [s, p, g] = [ex('s'), ex('p'), ex('g')];
const OBJECTS = [ex('x.'), literal('é "😀"\n', 'fr'), toTerm(1.5), blankNode('b'), quad(s, p, toTerm(1))];
const TRIPLES = [...OBJECTS, ...times(1500, toTerm)].map((object) => quad(s, p, object));
const QUADS = [...TRIPLES, ...OBJECTS.map((object) => quad(s, p, object, g))];
const lines = (count) => times(count, (n) => `<http://e/s> <http://e/p> "é${n}" .\n`).join('');

describe.each([
  ['ntriples', TRIPLES],
  ['turtle', TRIPLES],
  ['nquads', QUADS],
  ['trig', QUADS],
])('%s', (format, quads) => {
  it('is dumped so that N3.js and another store read the same quads', async () => {
    const [store, copy] = [await openTestStore(), await openTestStore()];
    await store.insertAll(quads);
    const options = { format, prefixes: { '': 'http://e/' } };
    const parsed = new Parser({ blankNodePrefix: '' }).parse(await store.dumpToString(options));
    expect(showAll(parsed)).toEqual(showAll(quads));
    expect(await copy.load(store.dump(options), { format, blankNodes: 'keep' })).toBe(quads.length);
    expect(await shown(copy.quadsMatching())).toEqual(showAll(quads));
  });

  it('names a syntax error on the last line, and adds nothing', async () => {
    const store = await openTestStore({ tuning: { chunkQuads: 500 } });
    await expect(store.load(`${lines(2000)}<http://e/s> <http://e/p> .`, { format })).rejects.toMatchObject({
      code: 'SYNTAX',
      line: 2001,
    });
    expect(await store.stats()).toMatchObject({ quads: 0, terms: 0, revision: 0 });
  });
});

describe('load', () => {
  const bytes = () => new TextEncoder().encode(lines(3));
  async function* byteByByte() {
    const reused = new Uint8Array(1);
    for (reused[0] of bytes()) yield reused;
  }

  it.each([
    ['bytes', bytes],
    ['an ArrayBuffer', () => bytes().buffer],
    ['a Blob', () => new Blob([bytes()])],
    ['a File', () => new File([bytes()], 'data.nt')],
    ['a Response', () => new Response(bytes(), { headers: { 'content-type': 'text/turtle' } })],
    ['a stream', () => new Blob([bytes()]).stream()],
    ['a source that reuses one byte', byteByByte],
  ])('takes %s', async (_name, input) => {
    const store = await openTestStore();
    expect(await store.load(input())).toBe(3);
    expect(await store.contains(s, p, 'é2')).toBe(true);
  });

  it('keeps blank nodes apart unless it is told to keep their labels', async () => {
    const store = await openTestStore();
    const load = (blankNodes) => store.load('_:b <http://e/p> 1.', { blankNodes });
    expect([await load(), await load(), await load('keep'), await load('keep')]).toEqual([1, 1, 1, 0]);
  });

  it("puts only the document's default graph into the given one", async () => {
    const store = await openTestStore();
    await store.load('<s> <p> 1. <h> { <s> <p> 2 }', { graph: g, baseIri: 'http://e/' });
    const wanted = [quad(s, p, toTerm(1), g), quad(s, p, toTerm(2), ex('h'))];
    expect(await shown(store.quadsMatching())).toEqual(showAll(wanted));
  });

  it.each(['', 'x'])(
    'keeps the surrogate pairs of a long text whole, wherever they fall (%#)',
    async (shift) => {
      const store = await openTestStore();
      const text = shift + '😀'.repeat(40_000);
      await store.load(`<urn:s> <urn:p> "${text}" .`);
      expect((await store.quadsMatching().first()).object.value).toBe(text);
    },
  );

  it('reports progress up to the whole input', async () => {
    const store = await openTestStore();
    const blob = new Blob([lines(3), `# ${'-'.repeat(1000)}\n`.repeat(1500), lines(5)]);
    const reports = [];
    await store.load(blob, { onProgress: (progress) => reports.push(progress) });
    const read = reports.map(({ bytes }) => bytes);
    expect(new Set(read).size).toBeGreaterThan(2);
    expect(read).toEqual(read.toSorted((a, b) => a - b));
    expect(reports.at(-1)).toEqual({ bytes: blob.size, totalBytes: blob.size, quads: 8 });
  });

  it('is cancelled while its source stalls, and cancels that source', async () => {
    const store = await openTestStore();
    const [controller, cancelled] = [new AbortController(), gate()];
    const source = { pull: () => controller.abort('enough'), cancel: () => cancelled.open(true) };
    const loading = store.load(new ReadableStream(source, { highWaterMark: 0 }), {
      signal: controller.signal,
    });
    await expect(loading).rejects.toMatchObject({ code: 'ABORTED', cause: 'enough' });
    expect(await cancelled.passed).toBe(true);
    expect(await store.insert(s, p, 1)).toBe(true);
  });

  it('adds nothing if it is cancelled beforehand, or at its last report', async () => {
    const store = await openTestStore();
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort() };
    expect(await errorCodeOf(store.load(lines(5), options))).toBe('ABORTED');
    expect(await errorCodeOf(store.load(lines(5), options))).toBe('ABORTED');
    expect(await store.count()).toBe(0);
  });
});

describe('dump', () => {
  it('refuses named graphs in a format without them, unless it is told which to merge', async () => {
    const store = await openTestStore();
    await store.insertAll(QUADS);
    expect(await errorCodeOf(store.dump({ format: 'turtle' }).getReader().read())).toBe('INVALID_ARGUMENT');
    const parse = async (graph) =>
      new Parser({ blankNodePrefix: '' }).parse(await store.dumpToString({ format: 'ntriples', graph }));
    expect(showAll(await parse(any))).toEqual(showAll(TRIPLES));
    expect(showAll(await parse(g))).toEqual(showAll(TRIPLES.slice(0, OBJECTS.length)));
  });

  it('ends in ABORTED when it is cancelled half-way', async () => {
    const store = await openTestStore();
    await store.load(lines(10_000));
    const controller = new AbortController();
    const sink = new WritableStream({ write: () => controller.abort() });
    expect(await errorCodeOf(store.dump({ format: 'nquads', signal: controller.signal }).pipeTo(sink))).toBe(
      'ABORTED',
    );
  });
});
