import assert from 'node:assert/strict';
import { EventEmitter, once } from 'node:events';
import { Readable, Writable } from 'node:stream';
import { test } from 'node:test';
import type * as RDF from '@rdfjs/types';
import { quad, variable } from 'sixfold';
import { asRdfJs, type QuadStream, type RdfJsSource, type RdfJsStore } from 'sixfold/rdfjs';
import { ex, type Fits, has, type Holds, is, isBoolean, isNumber, storeWith } from '../support/check.js';

export type Types = Holds<
  [Fits<RdfJsStore, RDF.Store>, Fits<RdfJsSource, RDF.Source>, Fits<QuadStream, RDF.Stream>]
>;

const DATA = ':a :p :b. :r :says <<( :a :p :b )>>. :g { :c :p :d } :h { :e :p :f }';

test('a snapshot is an RDF/JS Source', async () => {
  await using store = await storeWith(DATA);
  await using snapshot = await store.snapshot();
  const source: RdfJsSource = asRdfJs(snapshot);
  await store.removeMatching();
  is<true>()(source.features.quotedTripleFiltering, true);
  isNumber(await source.countQuads(), 4);
  isNumber(await source.countQuads(null, ex('p'), undefined, ex('g')), 1);
  await has(source.match(variable('s'), ex('p'), null, ex('g')), '(:c :p :d :g)');
  await has(source.match(null, null, quad(variable('s'), ex('p'), variable('o'))), '(:r :says (:a :p :b))');
});

test('a quad stream flows, pauses, pipes and is destroyed', async () => {
  await using store = await storeWith(DATA);
  const match = (): QuadStream => asRdfJs(store).match(ex('a'));
  const quads: RDF.Quad[] = [];

  const flowing = match()
    .on('data', (quad) => quads.push(quad))
    .pause();
  isBoolean(flowing.readableEnded, false);
  await once(flowing.resume(), 'end');
  isBoolean(flowing.readableEnded, true);

  const pulled = match();
  pulled.on('readable', () => {
    for (let quad = pulled.read(); quad; quad = pulled.read()) quads.push(quad);
  });
  await once(pulled, 'end');

  const target = new Writable({
    objectMode: true,
    write: (quad, _encoding, done) => (quads.push(quad), done()),
  });
  await once(match().pipe(target), 'finish');
  await new Promise<void>((end) => {
    const events = new EventEmitter<Record<'drain' | 'close', []>>();
    const slow: Parameters<QuadStream['pipe']>[0] = {
      write(quad) {
        quads.push(quad);
        setImmediate(() => events.emit('drain'));
        return false;
      },
      end,
      on: (event, listener) => events.on(event, listener),
    };
    match().pipe(slow);
  });
  await has(quads, ...Array<string>(4).fill('(:a :p :b)'));

  const failure = new Error('Enough.');
  const destroyed = match();
  const failed = once(destroyed, 'error');
  isBoolean(destroyed.destroy(failure).destroyed, true);
  assert.deepEqual(await failed, [failure]);
});

test('a store or a transaction is an RDF/JS Store', async () => {
  await using store = await storeWith(DATA);
  const target: RdfJsStore = asRdfJs(store);
  await once(target.import(Readable.from([quad(ex('x'), ex('p'), ex('y'))])), 'end');
  await once(target.remove(target.match(ex('a'))), 'end');
  await once(target.removeMatches(ex('r')), 'end');
  await once(target.deleteGraph(ex('g')), 'end');
  await store.transaction((tx) => once(asRdfJs(tx).deleteGraph('http://e/h'), 'end'));
  await has(store.quadsMatching(), '(:x :p :y)');
});
