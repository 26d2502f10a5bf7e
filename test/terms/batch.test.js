import { expect, it } from 'vitest';
import { QuadBatcher } from '../../src/terms/batch.js';

it('holds each term once, and starts afresh when it is taken', () => {
  const batcher = new QuadBatcher();
  for (let n = 0; n < 5; n++) {
    batcher.append({ terms: [`"${n % 2}`, '<urn:a', ''], cells: Int32Array.of(1, 1, 0, 2) });
  }
  expect([batcher.quadCount, batcher.textLength]).toEqual([5, 10]);
  const { terms, cells } = batcher.take();
  expect(terms).toEqual(['"0', '<urn:a', '', '"1']);
  expect([...cells.slice(-8)]).toEqual([1, 1, 3, 2, 1, 1, 0, 2]);
  expect([batcher.quadCount, batcher.find('<urn:a')]).toEqual([0, undefined]);
});
