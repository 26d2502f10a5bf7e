import { ID_LIMIT } from '../dictionary/ids.js';
import { Tuples } from '../runs/tuples.js';
import type { Ranges } from '../btree/leaf-cursor.js';

/**
 * For each of some sorted, distinct rows, the range of the tuples that share its first `length` columns.
 * Precondition: the other columns are zero.
 */
export function prefixRanges(rows: Int32Array, length: number): Ranges<Tuples> {
  const highs = rows.slice();
  for (let at = 0; at < highs.length; at += 4) {
    if (length === 0) highs[at] = ID_LIMIT;
    else highs[at + length - 1]++;
  }
  return { lows: new Tuples(rows), highs: new Tuples(highs) };
}

/** For each of some sorted, distinct ids, the range of the tuples that start with it. */
export function leadingRanges(ids: ArrayLike<number>): Ranges<Tuples> {
  const rows = new Int32Array(4 * ids.length);
  for (let at = 0; at < ids.length; at++) rows[4 * at] = ids[at];
  return prefixRanges(rows, 1);
}

export const ALL_TUPLES = prefixRanges(new Int32Array(4), 0);
