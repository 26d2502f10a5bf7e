import { Readable } from 'node:stream';
import { setImmediate as nextTask } from 'node:timers/promises';
import { wrap } from 'asynciterator';
import { expect, test } from 'vitest';
import { Inflow } from '../../src/rdfjs/inflow.js';

const COUNT = 50_000;

test.each([
  ["Node's", (items) => Readable.from(items)],
  ["asynciterator's", wrap],
])('a long stream of %s kind waits for the write, and loses nothing', async (_, toStream) => {
  let made = 0;
  function* numbers() {
    while (made < COUNT) yield ++made;
  }
  const source = await new Inflow(toStream(numbers())).quads();
  for (let round = 0; round < 10; round++) await nextTask();
  expect(made).toBeLessThan(COUNT);
  let inOrder = 0;
  for await (const number of source) if (number === inOrder + 1) inOrder++;
  expect(inOrder).toBe(COUNT);
});
