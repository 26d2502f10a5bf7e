import { prefixRanges, type Ranges, sortCellsByColumn, type Tuples } from '../storage/index.js';

/** The distinct ranges of an index that a batch of solutions asks for, in order, and who asked for each. */
export interface SeekKeys {
  readonly ranges: Ranges<Tuples>;
  /** The solutions of a range are those in `rows` from `starts[range]` up to the next start. */
  readonly starts: readonly number[];
  readonly rows: Int32Array;
}

/** `key` has, for up to three leading columns of the index, one id or an id for each solution. */
export function seekKeys(key: readonly (Int32Array | number)[], length: number): SeekKeys {
  // The fourth cell carries the solution's place through the sort.
  let cells: Int32Array = new Int32Array(4 * length);
  let filled = 0;
  for (let row = 0; row < length; row++) {
    // A negative id stands for a term that the store does not have.
    let signs = 0;
    for (let column = 0; column < key.length; column++) {
      const part = key[column];
      signs |= cells[filled + column] = typeof part === 'number' ? part : part[row];
    }
    cells[filled + 3] = row;
    if (signs >= 0) filled += 4;
  }
  if (filled < cells.length) cells = cells.slice(0, filled);
  for (let column = key.length - 1; column >= 0; column--) {
    if (typeof key[column] !== 'number') cells = sortCellsByColumn(cells, column);
  }

  const rows = new Int32Array(filled / 4);
  const starts: number[] = [];
  let end = 0;
  for (let at = 0; at < filled; at += 4) {
    rows[at / 4] = cells[at + 3];
    if (
      end > 0 &&
      cells[at] === cells[end - 4] &&
      cells[at + 1] === cells[end - 3] &&
      cells[at + 2] === cells[end - 2]
    )
      continue;
    starts.push(at / 4);
    for (let column = 0; column < 3; column++) cells[end++] = cells[at + column];
    cells[end++] = 0;
  }
  starts.push(rows.length);
  return { ranges: prefixRanges(end === filled ? cells : cells.subarray(0, end), key.length), starts, rows };
}
