/** Sorting rows of four ids that lie end to end in one array. */
import { KIND_SHIFT } from '../dictionary/ids.js';

/** Up to this many rows, setting up a counting sort costs more than it saves. */
const FEW_ROWS = 24;

/** Sorts by all four columns. It never changes its argument. */
export function sortCells(cells: Int32Array): Int32Array {
  // Most rows share their first cell with a few others, so one pass and a little shuffling do.
  const grouped = sortCellsByColumn(cells, 0);
  const sorted = grouped === cells ? cells.slice() : grouped;
  const large = sortSmallGroups(sorted);
  if (large.length === 0) return sorted;

  // The large groups are sorted together, and go back to where they were.
  let rows: Int32Array = new Int32Array(large.reduce((sum, group) => sum + group.length, 0));
  large.reduce((at, group) => (rows.set(group, at), at + group.length), 0);
  let spare: Int32Array | undefined;
  for (const column of [3, 2, 1, 0]) {
    const next = sortCellsByColumn(rows, column, spare);
    if (next !== rows) [rows, spare] = [next, rows];
  }
  large.reduce((at, group) => (group.set(rows.subarray(at, (at += group.length))), at), 0);
  return sorted;
}

/** Sorts the small groups of rows with one first cell, in place, and returns the others. */
function sortSmallGroups(cells: Int32Array): Int32Array[] {
  const large: Int32Array[] = [];
  for (let from = 0, to = 4; to <= cells.length; to += 4) {
    if (to < cells.length && cells[to] === cells[from]) continue;
    if (to - from <= 4 * FEW_ROWS) sortFewRows(cells, from, to);
    else large.push(cells.subarray(from, to));
    from = to;
  }
  return large;
}

function sortFewRows(cells: Int32Array, from: number, to: number): void {
  for (let row = from + 4; row < to; row += 4) {
    const b = cells[row + 1];
    const c = cells[row + 2];
    const d = cells[row + 3];
    let at = row;
    for (; at > from && (cells[at - 3] - b || cells[at - 2] - c || cells[at - 1] - d) > 0; at -= 4) {
      cells[at + 1] = cells[at - 3];
      cells[at + 2] = cells[at - 2];
      cells[at + 3] = cells[at - 1];
    }
    cells[at + 1] = b;
    cells[at + 2] = c;
    cells[at + 3] = d;
  }
}

/** Sorted rows as new, sorted rows in which one column has moved before the others. */
export function moveColumnToFront(cells: Int32Array, column: number): Int32Array {
  const sorted = sortCellsByColumn(cells, column);
  const moved = sorted === cells ? new Int32Array(cells.length) : sorted;
  for (let row = 0; row < moved.length; row += 4) {
    const front = sorted[row + column];
    moved[row + 3] = sorted[column > 2 ? row + 2 : row + 3];
    moved[row + 2] = sorted[column > 1 ? row + 1 : row + 2];
    moved[row + 1] = sorted[column > 0 ? row : row + 1];
    moved[row] = front;
  }
  return moved;
}

/** A stable sort by one column. May return its argument, and never changes it. May return `spare`, overwritten. */
export function sortCellsByColumn(cells: Int32Array, column: number, spare?: Int32Array): Int32Array {
  if (isSortedBy(cells, column)) return cells;
  const rows = cells.length / 4;
  if (rows <= FEW_ROWS) return insertionSort(cells.slice(), column);

  const { shifts, span } = closeGaps(cells, column);
  const bits = 32 - Math.clz32(span);
  const widestDigit = Math.min(18, 33 - Math.clz32(rows));
  const digitBits = Math.ceil(bits / Math.ceil(bits / widestDigit));
  for (let low = 0; low < bits; low += digitBits) {
    const sorted = (low === 0 && spare) || new Int32Array(cells.length);
    const starts = new Int32Array(2 ** digitBits + 1);
    countDigits(cells, column, shifts, low, starts);
    accumulate(starts);
    distribute(cells, column, shifts, low, starts, sorted);
    cells = sorted;
  }
  return cells;
}

function isSortedBy(cells: Int32Array, column: number): boolean {
  for (let at = column + 4; at < cells.length; at += 4) if (cells[at] < cells[at - 4]) return false;
  return true;
}

function insertionSort(cells: Int32Array, column: number): Int32Array {
  for (let row = 4; row < cells.length; row += 4) {
    for (let at = row; at > 0 && cells[at + column] < cells[at + column - 4]; at -= 4) {
      for (let cell = at; cell < at + 4; cell++) {
        const moved = cells[cell];
        cells[cell] = cells[cell - 4];
        cells[cell - 4] = moved;
      }
    }
  }
  return cells;
}

/** What to subtract from the ids of each kind so that they lie side by side in 0 to `span`: usually one digit. */
function closeGaps(cells: Int32Array, column: number): { shifts: Int32Array; span: number } {
  const lowest = new Int32Array(4).fill(0x7fffffff);
  const highest = new Int32Array(4).fill(-1);
  findExtremes(cells, column, lowest, highest);
  const shifts = new Int32Array(4);
  let span = 0;
  for (let kind = 0; kind < 4; kind++) {
    if (highest[kind] < 0) continue;
    shifts[kind] = lowest[kind] - span;
    span += highest[kind] - lowest[kind] + 1;
  }
  return { shifts, span };
}

// Each long loop has a function of its own. An engine compiles a loop while it first runs, and throws that code away
// on reaching statements after it that it has not seen run.

function findExtremes(cells: Int32Array, column: number, lowest: Int32Array, highest: Int32Array): void {
  for (let at = column; at < cells.length; at += 4) {
    const id = cells[at];
    const kind = id >> KIND_SHIFT;
    if (id < lowest[kind]) lowest[kind] = id;
    if (id > highest[kind]) highest[kind] = id;
  }
}

function countDigits(
  cells: Int32Array,
  column: number,
  shifts: Int32Array,
  low: number,
  starts: Int32Array,
): void {
  const mask = starts.length - 2;
  for (let at = column; at < cells.length; at += 4) {
    const id = cells[at];
    starts[(((id - shifts[id >> KIND_SHIFT]) >> low) & mask) + 1] += 4;
  }
}

function accumulate(counts: Int32Array): void {
  for (let at = 1; at < counts.length; at++) counts[at] += counts[at - 1];
}

function distribute(
  cells: Int32Array,
  column: number,
  shifts: Int32Array,
  low: number,
  starts: Int32Array,
  sorted: Int32Array,
): void {
  const mask = starts.length - 2;
  for (let from = 0; from < cells.length; from += 4) {
    const id = cells[from + column];
    const digit = ((id - shifts[id >> KIND_SHIFT]) >> low) & mask;
    const to = starts[digit];
    starts[digit] = to + 4;
    sorted[to] = cells[from];
    sorted[to + 1] = cells[from + 1];
    sorted[to + 2] = cells[from + 2];
    sorted[to + 3] = cells[from + 3];
  }
}
