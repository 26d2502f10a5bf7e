import { EventEmitter, once } from 'node:events';
import { Readable } from 'node:stream';
import { setImmediate as nextTask } from 'node:timers/promises';
import { wrap } from 'asynciterator';
import { quad } from 'sixfold';
import { asRdfJs } from 'sixfold/rdfjs';
import { expect, test } from 'vitest';
import { Inflow } from '../../src/rdfjs/inflow.js';
import { ex, openTestStore, times } from '../open-test-store.js';
import { ended } from './events.js';

const COUNT = 50_000;

/** The least that RDF/JS asks for. It is readable from the start, and ends when it is read past its last item. */
function pulled(items) {
  const iterator = items[Symbol.iterator]();
  const stream = new EventEmitter();
  stream.read = () => iterator.next().value ?? (stream.emit('end'), null);
  return stream;
}

test.each([
  ["Node's", (items) => Readable.from(items)],
  ["asynciterator's", wrap],
  ['the plainest', pulled],
])('a long stream of %s kind waits for the write, and loses nothing', async (_, toStream) => {
  let made = 0;
  function* numbers() {
    while (made < COUNT) yield ++made;
  }
  const source = await new Inflow(toStream(numbers())).quads();
  for (let round = 0; round < 10; round++) await nextTask();
  expect(made).toBeLessThan(COUNT);
  let inOrder = 0;
  for await (const number of source) inOrder = number === inOrder + 1 ? number : NaN;
  expect(inOrder).toBe(COUNT);
});

const QUADS = times(3, (at) => quad(ex.s, ex.p, ex(`o${at}`)));

/** A stream whose `read` takes from `buffer`. */
const over = (buffer) => Object.assign(new EventEmitter(), { read: () => buffer.shift() ?? null });

const STREAMS = {
  'is readable already': () => pulled(QUADS),
  'becomes readable quad by quad'() {
    const buffer = [];
    const stream = over(buffer);
    void (async () => {
      for (const one of QUADS) {
        await nextTask();
        buffer.push(one);
        stream.emit('readable');
      }
      stream.emit('end');
    })();
    return stream;
  },
  'ends and closes inside the read of its last quad'() {
    const buffer = [...QUADS];
    const stream = new EventEmitter();
    stream.read = () => {
      if (buffer.length === 1) for (const event of ['end', 'close']) stream.emit(event);
      return buffer.shift() ?? null;
    };
    return stream;
  },
  'has ended with its quads unread': () => Object.assign(over([...QUADS]), { ended: true }),
  "is Node's, and has another listener for readable": () => Readable.from(QUADS).on('readable', () => {}),
};

test.each(Object.entries(STREAMS))('import and remove take a stream that %s', async (_, make) => {
  const store = await openTestStore();
  await ended(asRdfJs(store).import(make()));
  expect(await store.count()).toBe(3);
  await ended(asRdfJs(store).remove(make()));
  expect(await store.count()).toBe(0);
});

test('import of a stream that was read to its end writes nothing, and ends', async () => {
  const store = await openTestStore();
  const stream = Readable.from(QUADS).resume();
  await once(stream, 'close');
  await ended(asRdfJs(store).import(stream));
  await ended(asRdfJs(store).import(Object.assign(over([]), { _readableState: { endEmitted: true } })));
  expect(await store.count()).toBe(0);
});

test.each([
  [
    'throws',
    () => {
      throw new Error('Broken');
    },
  ],
  ['emits an error', (stream) => (stream.emit('error', new Error('Broken')), null)],
])('import writes nothing of a stream that %s when it is read', async (_, fail) => {
  const store = await openTestStore();
  const buffer = [...QUADS];
  const stream = Object.assign(new EventEmitter(), { read: () => buffer.shift() ?? fail(stream) });
  await expect(ended(asRdfJs(store).import(stream))).rejects.toThrow('Broken');
  expect(await store.count()).toBe(0);
});
