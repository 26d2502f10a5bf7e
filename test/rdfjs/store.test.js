import { EventEmitter } from 'node:events';
import { PassThrough, Readable } from 'node:stream';
import { Parser, Store as N3Store, StreamParser, StreamWriter } from 'n3';
import { defaultGraph, literal, quad, variable } from 'sixfold';
import { asRdfJs } from 'sixfold/rdfjs';
import { describe, expect, test } from 'vitest';
import { errorCodeOf, ex, openTestStore, showAll, shown, times } from '../open-test-store.js';
import { collect, ended } from './events.js';

const TRIG = `PREFIX : <http://e/>
  :a :p 1, "x"@en--ltr; :says <<( :a :p 1 )>>, <<( :b :q <<( :a :p 2 )>> )>>.
  :g { :a :p 1. :b :p :a }`;
const QUADS = new Parser().parse(TRIG);
const numbered = (count) => times(count, (at) => quad(ex(`s${at % 100}`), ex('p'), ex(`o${at % 201}`)));

async function open(text = TRIG) {
  const store = await openTestStore();
  await store.load(text, { format: 'trig' });
  return { store, rdfjs: asRdfJs(store) };
}

describe('reading', () => {
  const x = variable('x');

  test.each([
    ['nothing', [], 6],
    ['nulls and variables', [null, x, undefined, x], 6],
    ['a subject', [ex('b')], 1],
    ['the default graph', [null, ex('p'), null, defaultGraph()], 2],
    ['a literal subject', [literal('a')], 0],
    ['a whole triple term', [null, null, QUADS[2].object], 1],
    ['a triple term of variables', [null, null, quad(x, variable('y'), variable('z'))], 2],
    ['a variable deep in a triple term', [null, null, quad(x, ex('q'), quad(ex('a'), ex('p'), x))], 1],
    ['a triple term with a graph', [null, null, quad(x, x, x, ex('g'))], 0],
    ['a triple term as the subject', [quad(x, x, x)], 0],
  ])('match and countQuads agree on %s', async (_, pattern, count) => {
    const { rdfjs } = await open();
    expect(await collect(rdfjs.match(...pattern))).toHaveLength(count);
    expect(await rdfjs.countQuads(...pattern)).toBe(count);
  });

  test.each([
    ['import', (stream) => new StreamWriter().import(stream)],
    ['pipe', (stream) => stream.pipe(new StreamWriter())],
  ])('N3.js writes a match by %s', async (_, connect) => {
    const { rdfjs } = await open();
    const text = (await collect(connect(rdfjs.match()))).join('');
    expect(showAll(new Parser().parse(text))).toEqual(showAll(QUADS));
  });

  test("N3.js's store imports a match", async () => {
    const copy = new N3Store();
    await ended(copy.import((await open()).rdfjs.match()));
    expect(showAll(copy)).toEqual(showAll(QUADS));
  });

  test('a bad pattern and a closed store are error events', async () => {
    const { store, rdfjs } = await open();
    expect(await errorCodeOf(collect(rdfjs.match('http://e/a')))).toBe('INVALID_TERM');
    await store.close();
    expect(await errorCodeOf(collect(rdfjs.match()))).toBe('CLOSED');
  });

  test('a snapshot is a source that stays as it is, and refuses writes', async () => {
    const { store } = await open();
    const source = asRdfJs(await store.snapshot());
    await store.removeMatching();
    expect(await source.countQuads()).toBe(6);
    expect(await errorCodeOf(ended(source.removeMatches()))).toBe('INVALID_ARGUMENT');
  });

  test('anything but a store is refused', async () => {
    expect(await errorCodeOf(() => asRdfJs(Promise.resolve()))).toBe('INVALID_ARGUMENT');
  });
});

describe('writing', () => {
  test("N3.js's parser is imported, and its store's match removed", async () => {
    const { store, rdfjs } = await open('');
    await ended(rdfjs.import(Readable.from([TRIG]).pipe(new StreamParser())));
    expect(await shown(store.quadsMatching())).toEqual(showAll(QUADS));
    await ended(rdfjs.remove(new N3Store(QUADS).match(ex('a'))));
    expect(await shown(store.quadsMatching())).toEqual(showAll(QUADS.slice(-1)));
  });

  test('a bare emitter may give its quads at once', async () => {
    const { store, rdfjs } = await open('');
    const source = new EventEmitter();
    const done = ended(rdfjs.import(source));
    for (const each of QUADS) source.emit('data', each);
    source.emit('end');
    await done;
    expect(await store.count()).toBe(6);
  });

  test('a long stream is imported, and removed as the same store reads it', async () => {
    const { store, rdfjs } = await open('');
    await ended(rdfjs.import(Readable.from(numbered(20_000))));
    expect(await store.count()).toBe(20_000);
    await ended(rdfjs.remove(rdfjs.match()));
    expect(await store.count()).toBe(0);
  });

  test.each([3, 20_000])('a stream that fails after %i quads changes nothing', async (count) => {
    const { store, rdfjs } = await open();
    const failure = new Error('Broken.');
    function* failingAfter(quads) {
      yield* quads;
      throw failure;
    }
    await expect(ended(rdfjs.import(Readable.from(failingAfter(numbered(count)))))).rejects.toBe(failure);
    await expect(ended(rdfjs.remove(Readable.from(failingAfter(QUADS))))).rejects.toBe(failure);
    expect(await shown(store.quadsMatching())).toEqual(showAll(QUADS));
  });

  test("a syntax error in N3.js's parser adds nothing", async () => {
    const { store, rdfjs } = await open('');
    const parser = Readable.from([TRIG, ' ] .']).pipe(new StreamParser());
    await expect(ended(rdfjs.import(parser))).rejects.toThrow('line 3');
    expect(await store.count()).toBe(0);
  });

  test('a quad that cannot be stored adds nothing, and destroys an endless source', async () => {
    const { store, rdfjs } = await open('');
    function* endless() {
      for (;;) yield* [QUADS[0], quad(variable('s'), ex('p'), ex('o'))];
    }
    const source = Readable.from(endless());
    expect(await errorCodeOf(ended(rdfjs.import(source)))).toBe('INVALID_TERM');
    expect([source.destroyed, await store.count()]).toEqual([true, 0]);
  });

  test('a stream that is destroyed, during the write or before, adds nothing', async () => {
    const { store, rdfjs } = await open('');
    const source = new PassThrough({ objectMode: true });
    const done = ended(rdfjs.import(source));
    source.write(QUADS[0], () => source.destroy());
    expect(await errorCodeOf(done)).toBe('ABORTED');
    expect(await errorCodeOf(ended(rdfjs.import(source)))).toBe('ABORTED');
    expect(await store.count()).toBe(0);
  });

  test('a stream that has ended is empty, and one that was destroyed is an error', async () => {
    const { store, rdfjs } = await open();
    for (const source of [Readable.from(QUADS), rdfjs.match()]) {
      await collect(source);
      await ended(rdfjs.remove(source));
    }
    const destroyed = rdfjs.match().destroy();
    expect(await store.count()).toBe(6);
    expect(await errorCodeOf(ended(rdfjs.remove(destroyed)))).toBe('ABORTED');
  });

  test('a short stream that waits keeps no other write waiting', async () => {
    const { store, rdfjs } = await open('');
    const source = new PassThrough({ objectMode: true });
    const done = ended(rdfjs.import(source));
    source.write(QUADS[0]);
    await store.insert(QUADS[1]);
    source.end();
    await done;
    expect(await store.count()).toBe(2);
  });

  test('removeMatches takes the patterns that match does', async () => {
    const { store, rdfjs } = await open();
    await ended(rdfjs.removeMatches(null, null, quad(ex('a'), variable('p'), variable('o'))));
    expect(await shown(store.quadsMatching())).toEqual(showAll(QUADS.toSpliced(2, 1)));
  });

  test.each([
    [ex('g'), 4],
    ['http://e/g', 4],
    [defaultGraph(), 2],
    ['', 2],
  ])('deleteGraph(%j) leaves %i quads', async (graph, count) => {
    const { store, rdfjs } = await open();
    await ended(rdfjs.deleteGraph(graph));
    expect(await store.count()).toBe(count);
  });

  test('bad arguments are error events, and remove nothing', async () => {
    const { store, rdfjs } = await open();
    for (const graph of [undefined, null, variable('g')]) {
      expect(await errorCodeOf(ended(rdfjs.deleteGraph(graph)))).toBe('INVALID_TERM');
    }
    expect(await errorCodeOf(ended(rdfjs.remove(QUADS)))).toBe('INVALID_ARGUMENT');
    expect(await store.count()).toBe(6);
  });
});
