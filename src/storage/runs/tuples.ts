import { type ByteReader, type ByteWriter, malformed } from './bytes.js';
import { KIND_SHIFT, SERIAL_MASK } from '../dictionary/ids.js';
import type { Run, RunBuilder, RunType } from './run.js';
import { sortCells } from './sort-cells.js';

const TUPLE_WEIGHT = 8;

/** A repeat mark stands for this many cells at most, so that a record's size bounds what it can unpack to. */
const MAX_REPEATS = 127;

/** A run of rows of four ids, ordered column by column. */
export class Tuples implements Run<Tuples> {
  readonly length: number;

  constructor(readonly cells: Int32Array) {
    this.length = cells.length >> 2;
  }

  get type(): RunType<Tuples> {
    return TUPLES;
  }

  get memory(): number {
    return this.cells.byteLength;
  }

  compare(at: number, other: Tuples, otherAt: number): number {
    const a = this.cells;
    const b = other.cells;
    const i = at << 2;
    const j = otherAt << 2;
    return a[i] - b[j] || a[i + 1] - b[j + 1] || a[i + 2] - b[j + 2] || a[i + 3] - b[j + 3];
  }

  weigh(from: number, to: number): number {
    return (to - from) * TUPLE_WEIGHT;
  }

  keyAt(at: number): Tuples {
    return this.slice(at, at + 1);
  }

  slice(from: number, to: number): Tuples {
    return new Tuples(this.cells.slice(4 * from, 4 * to));
  }

  sorted(): Tuples {
    return new Tuples(sortCells(this.cells));
  }

  write(writer: ByteWriter, from = 0, to = this.length): void {
    const cells = to - from === this.length ? this.cells : this.cells.subarray(4 * from, 4 * to);
    writer.uint(to - from);
    for (let column = 0; column < 4; column++) writeColumn(writer, cells, column);
  }
}

/**
 * A cell is its kind and its distance from the column's last id of that kind, so that a column of mixed kinds
 * still has small steps. Zero is the repeat mark: a count follows of cells that equal the one before.
 */
function writeColumn(writer: ByteWriter, cells: Int32Array, column: number): void {
  // A cell takes five bytes at most. They are written here, since a call of `uint` for each doubles the time.
  writer.reserve(1.25 * cells.length);
  const { bytes } = writer;
  const lastSerials = new Int32Array(4);
  let { length } = writer;
  for (let at = column; at < cells.length;) {
    const id = cells[at];
    const kind = id >> KIND_SHIFT;
    const step = (id & SERIAL_MASK) - lastSerials[kind];
    lastSerials[kind] = id & SERIAL_MASK;
    let token = (((((step << 1) ^ (step >> 31)) << 2) | kind) + 1) | 0;
    for (; token >>> 7 !== 0; token = (token >>> 7) | 0) bytes[length++] = token | 128;
    bytes[length++] = token;

    let repeats = 0;
    for (at += 4; at < cells.length && cells[at] === id && repeats < MAX_REPEATS; at += 4) repeats++;
    if (repeats > 1) bytes[length++] = 0;
    if (repeats > 0) bytes[length++] = repeats > 1 ? repeats : kind + 1;
  }
  writer.length = length;
}

function readColumn(reader: ByteReader, cells: Int32Array, column: number): void {
  const lastSerials = [0, 0, 0, 0];
  let id = 0;
  for (let at = column; at < cells.length;) {
    const token = reader.uint() - 1;
    if (token < 0) {
      const end = at + 4 * reader.uint();
      if (end > cells.length + column) throw malformed('a column is longer than its page');
      for (; at < end; at += 4) cells[at] = id;
    } else {
      const kind = token & 3;
      lastSerials[kind] = (lastSerials[kind] + ((token >>> 3) ^ -((token >> 2) & 1))) & SERIAL_MASK;
      cells[at] = id = (kind << KIND_SHIFT) | lastSerials[kind];
      at += 4;
    }
  }
}

class TuplesBuilder implements RunBuilder<Tuples> {
  private readonly cells: Int32Array;
  private filled = 0;

  constructor(capacity: number) {
    this.cells = new Int32Array(4 * capacity);
  }

  push({ cells }: Tuples, from: number, to: number): void {
    if (to - from > 16) {
      this.cells.set(cells.subarray(4 * from, 4 * to), this.filled);
      this.filled += 4 * (to - from);
    } else {
      for (let at = 4 * from; at < 4 * to; at++) this.cells[this.filled++] = cells[at];
    }
  }

  finish(): Tuples {
    return new Tuples(this.filled === this.cells.length ? this.cells : this.cells.slice(0, this.filled));
  }
}

export const TUPLES: RunType<Tuples> = {
  empty: new Tuples(new Int32Array(0)),
  builder: (capacity) => new TuplesBuilder(capacity),
  read(reader) {
    const length = reader.count(MAX_REPEATS);
    if (length === 0) return TUPLES.empty;
    const cells = new Int32Array(4 * length);
    for (let column = 0; column < 4; column++) readColumn(reader, cells, column);
    return new Tuples(cells);
  },
};
