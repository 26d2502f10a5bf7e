import {
  type Found,
  keyOfRow,
  orderRanges,
  type Tables,
  type Tuples,
  type ValueRange,
} from '../storage/index.js';

/** Goes through one predicate's objects by value, up or down. Precondition: `isInOrder`. */
export class ValueWalk {
  private readonly scales: ScaleCursor[];

  /** The values of the ranges are merged. Precondition: no two ranges have the same scale. */
  constructor(tables: Tables, predicate: number, ranges: readonly ValueRange[], isDescending: boolean) {
    this.scales = ranges.map((range) => {
      const pages = tables.order.scan(orderRanges([[predicate, range]]), 1, isDescending);
      return new ScaleCursor(pages, isDescending ? -1 : 1);
    });
  }

  /**
   * The sorted ids of the next `count` objects, and of those that the order cannot tell from the last. So each of them
   * comes strictly before all that are left. Empty at the end.
   */
  async take(count: number): Promise<Int32Array> {
    const ids: number[] = [];
    for (let lastRank = NaN; ;) {
      let next = this.scales[0];
      for (const scale of this.scales) {
        if (scale.rank === undefined) await scale.turnPage();
        if (scale.rank! < next.rank!) next = scale;
      }
      const rank = next?.rank ?? Infinity;
      if (rank === Infinity || (ids.length >= count && rank !== lastRank)) return new Int32Array(ids).sort();
      lastRank = rank;
      ids.push(next.pop());
    }
  }
}

class ScaleCursor {
  /** The next row's key, negated on the way down. Undefined at the end of a page, and infinite after the last. */
  rank: number | undefined;
  private cells: Int32Array = new Int32Array(0);
  private at = 0;
  private left = 0;

  constructor(
    private readonly pages: AsyncIterator<Found<Tuples>>,
    private readonly step: 1 | -1,
  ) {}

  async turnPage(): Promise<void> {
    const page = await this.pages.next();
    if (page.done) return void (this.rank = Infinity);
    const [, from, to] = page.value.spans;
    this.cells = page.value.run.cells;
    this.left = to - from;
    this.moveTo(4 * (this.step > 0 ? from : to - 1));
  }

  pop(): number {
    const id = this.cells[this.at + 3];
    this.left--;
    this.moveTo(this.at + 4 * this.step);
    return id;
  }

  private moveTo(at: number): void {
    this.at = at;
    this.rank = this.left > 0 ? this.step * keyOfRow(this.cells, at) : undefined;
  }
}
