import type { Variable } from '../../algebra.js';
import { gather, type Solutions } from '../../runtime/solutions.js';

/** Collects pairs of a solution and a quad, and turns them into joined solutions. */
export class Matches {
  length = 0;
  /** For each pair, the solution's place and then the quad's value for each output. */
  private cells = new Int32Array(16);
  private readonly columns: readonly number[];
  private readonly width: number;

  /** `outputs` are the variables that the quads bind, each with its column in the index. */
  constructor(
    private readonly solutions: Solutions,
    private readonly outputs: ReadonlyMap<Variable, number>,
  ) {
    this.columns = [...outputs.values()];
    this.width = 1 + outputs.size;
  }

  add(row: number, quads: Int32Array, at: number): void {
    const { columns, width } = this;
    const start = width * this.length++;
    if (start + width > this.cells.length) this.grow();
    const { cells } = this;
    cells[start] = row;
    for (let output = 1; output < width; output++) cells[start + output] = quads[at + columns[output - 1]];
  }

  /** Hands over what was collected and starts again from nothing. */
  take(): Solutions {
    const joined = gather(this.solutions, this.column(0));
    let offset = 0;
    for (const variable of this.outputs.keys()) joined.columns.set(variable, this.column(++offset));
    this.length = 0;
    return joined;
  }

  private column(offset: number): Int32Array {
    const { cells, width } = this;
    const column = new Int32Array(this.length);
    for (let at = 0; at < column.length; at++) column[at] = cells[width * at + offset];
    return column;
  }

  private grow(): void {
    const grown = new Int32Array(4 * this.cells.length);
    grown.set(this.cells);
    this.cells = grown;
  }
}
