/** Which of the six indexes serves which constants. A row is four ids: subject, predicate, object and graph. */
import { INDEX_NAMES, type IndexName } from '../storage/index.js';

export const SUBJECT = 0;
export const PREDICATE = 1;
export const OBJECT = 2;
export const GRAPH = 3;

/** For each index, the position that each of its columns holds. */
export const COLUMNS = Object.fromEntries(
  INDEX_NAMES.map((name) => [name, [...name].map((letter) => 'SPOG'.indexOf(letter))]),
) as Record<IndexName, number[]>;

/** The indexes in which the given positions come first. There is one at least, whatever they are. */
function indexesFor(bound: readonly number[]): IndexName[] {
  return INDEX_NAMES.filter((name) =>
    bound.every((position) => COLUMNS[name].indexOf(position) < bound.length),
  );
}

/** The index for these constants; of several, the one in which the position `next` follows them. */
export function selectIndex(bound: readonly number[], next?: number): IndexName {
  const candidates = indexesFor(bound);
  return candidates.find((name) => COLUMNS[name][bound.length] === next) ?? candidates[0];
}

/** The stretches of an index's cells that a scan found, as new rows. */
export function toRows(cells: Int32Array, spans: readonly number[], index: IndexName): Int32Array {
  const [a, b, c, d] = COLUMNS[index];
  let count = 0;
  for (let span = 0; span < spans.length; span += 3) count += spans[span + 2] - spans[span + 1];
  const rows = new Int32Array(4 * count);
  for (let span = 0, to = 0; span < spans.length; span += 3) {
    for (let at = 4 * spans[span + 1], end = 4 * spans[span + 2]; at < end; at += 4, to += 4) {
      rows[to + a] = cells[at];
      rows[to + b] = cells[at + 1];
      rows[to + c] = cells[at + 2];
      rows[to + d] = cells[at + 3];
    }
  }
  return rows;
}
