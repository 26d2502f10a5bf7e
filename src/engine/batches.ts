import { RowBuffer } from '../dataset/row-buffer.js';

/** Batches grow from the first size to the last: the first row comes soon, and the page decodes each in a frame. */
const FIRST_CELLS = 4096;
const LAST_CELLS = 16_384;

/** How long rows that trickle in are held back in the hope of more. */
const LINGER_MS = 50;

/**
 * Turns rows of ids into batches of terms, and stops after `limit` rows. The last batch is the generator's return
 * value, so that a small result takes one round trip.
 */
export async function* inBatches<T>(
  read: (ids: Int32Array) => Promise<T>,
  source: AsyncIterable<Int32Array>,
  width: number,
  limit = Infinity,
): AsyncGenerator<T, T> {
  const buffer = new RowBuffer();
  let wanted = limit * width;
  let size = FIRST_CELLS;
  let waitingSince = performance.now();
  if (wanted > 0) {
    for await (const cells of source) {
      buffer.push(cells.length > wanted ? cells.subarray(0, wanted) : cells);
      wanted -= cells.length;
      while (
        buffer.cellCount > size ||
        (wanted > 0 && buffer.cellCount > 0 && performance.now() - waitingSince > LINGER_MS)
      ) {
        yield await read(buffer.take(Math.ceil(size / width) * width));
        size = Math.min(LAST_CELLS, 2 * size);
        waitingSince = performance.now();
      }
      if (wanted <= 0) break;
    }
  }
  return await read(buffer.take());
}
