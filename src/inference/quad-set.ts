import { SixfoldError } from '../errors/error.js';
import { distinct, Tuples } from '../storage/index.js';
import type { Emit } from './goal.js';

/** A quad takes 16 bytes, and as many again while the set is sorted. */
const QUAD_BYTES = 32;
/** Below this many cells, repeats are dropped only at the end. */
const FEW_CELLS = 2 ** 20;

/** Throws if so many quads are too many to hold. */
export function checkSize(quads: number, maxBytes: number): void {
  if (quads * QUAD_BYTES <= maxBytes) return;
  throw new SixfoldError(
    'LIMIT',
    `The inferred triples of one pattern need more than ${maxBytes} bytes of memory. ` +
      'Give the pattern a subject or an object, or raise limits.queryBytes.',
  );
}

/** Collects rows of four ids, to be taken sorted and each once. */
export class QuadSet {
  private cells: Int32Array = new Int32Array(256);
  private end = 0;

  constructor(private readonly maxBytes: number) {}

  readonly add: Emit = (a, b, c, d) => {
    let { cells, end } = this;
    if (
      end > 0 &&
      cells[end - 4] === a &&
      cells[end - 3] === b &&
      cells[end - 2] === c &&
      cells[end - 1] === d
    )
      return;
    if (end === cells.length) {
      this.makeSpace();
      ({ cells, end } = this);
    }
    cells[end] = a;
    cells[end + 1] = b;
    cells[end + 2] = c;
    cells[end + 3] = d;
    this.end = end + 4;
  };

  /** The set may be used on. */
  sorted(): Tuples {
    const rows = distinct(new Tuples(this.cells.slice(0, this.end)).sorted());
    checkSize(rows.length, this.maxBytes);
    return rows;
  }

  private makeSpace(): void {
    const kept = this.end < FEW_CELLS ? this.cells : this.sorted().cells;
    this.end = kept.length;
    if (2 * kept.length > this.cells.length) this.cells = new Int32Array(2 * this.cells.length);
    this.cells.set(kept);
  }
}
