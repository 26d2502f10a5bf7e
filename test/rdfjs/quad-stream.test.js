import { once } from 'node:events';
import { Writable } from 'node:stream';
import { setImmediate as nextTask } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { BatchStream } from '../../src/rdfjs/quad-stream.js';
import { collect, ended } from './events.js';

/** A stream of the numbers from 1, in batches of two, with a record of what its source was asked for. */
function counting(batchCount, failure) {
  const source = { fetched: 0, isClosed: false };
  async function* batches() {
    try {
      while (source.fetched < batchCount) yield [2 * ++source.fetched - 1, 2 * source.fetched];
      if (failure) throw failure;
    } finally {
      source.isClosed = true;
    }
  }
  return { source, stream: new BatchStream(batches) };
}

function recordEvents(stream) {
  const events = [];
  for (const event of ['end', 'error', 'close']) stream.on(event, () => events.push(event));
  return events;
}

test('data events give every item, then end and close', async () => {
  const { stream } = counting(2);
  const events = recordEvents(stream);
  expect(await collect(stream)).toEqual([1, 2, 3, 4]);
  await nextTask();
  expect(events).toEqual(['end', 'close']);
});

test.each([0, 2])('read gives the items of %i batches on readable events', async (batchCount) => {
  const { stream } = counting(batchCount);
  const items = [];
  stream.on('readable', () => {
    for (let item; (item = stream.read());) items.push(item);
  });
  await ended(stream);
  expect(items).toEqual([1, 2, 3, 4].slice(0, 2 * batchCount));
});

test('nothing is fetched before the first read, and nothing more while quads are unread', async () => {
  const { source, stream } = counting(Infinity);
  await once(stream, 'readable');
  await nextTask();
  expect(source.fetched).toBe(0);
  expect(stream.read()).toBe(null);
  await nextTask();
  expect([stream.read(), source.fetched]).toEqual([1, 1]);
});

test('the flow stops when it is paused or loses its listener, and drops nothing', async () => {
  const { stream } = counting(3);
  expect(await once(stream, 'data')).toEqual([1]);
  const items = [];
  stream.on('data', (item) => items.push(item) === 2 && stream.pause());
  await nextTask();
  expect(items).toEqual([2, 3]);
  await ended(stream.resume());
  expect(items).toEqual([2, 3, 4, 5, 6]);
});

test('resume without a listener runs the stream to its end', async () => {
  const { source, stream } = counting(3);
  await ended(stream.resume());
  expect(source.fetched).toBe(3);
});

test.each([
  [undefined, ['close']],
  [new Error('Stop.'), ['error', 'close']],
])('destroy(%s) closes the source, and no item follows', async (error, expected) => {
  const { source, stream } = counting(Infinity);
  const [events, items] = [recordEvents(stream), []];
  stream.on('data', (item) => items.push(item) === 2 && stream.destroy(error));
  await nextTask();
  expect([items, events, source.isClosed, stream.read()]).toEqual([[1, 2], expected, true, null]);
});

test('a pipe goes at the pace of its target, and ends with it', async () => {
  const { source, stream } = counting(Infinity);
  const target = stream.pipe(new Writable({ objectMode: true, highWaterMark: 3, write() {} }));
  await nextTask();
  expect(source.fetched).toBe(2);
  target.destroy();
  await nextTask();
  expect(source.isClosed).toBe(true);
});

test('for await gives the items and then the failure', async () => {
  const failure = new Error('Broken.');
  const items = [];
  const readAll = async () => {
    for await (const item of counting(2, failure).stream) items.push(item);
  };
  await expect(readAll()).rejects.toBe(failure);
  expect(items).toEqual([1, 2, 3, 4]);
});

test('leaving a for await closes the source', async () => {
  const { source, stream } = counting(Infinity);
  for await (const item of stream) if (item === 3) break;
  await nextTask();
  expect(source).toEqual({ fetched: 2, isClosed: true });
});
