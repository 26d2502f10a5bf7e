/** Reading trees of which some pages are lost. */
import { hasCode } from '../../../errors/error.js';
import type { Task } from '../../../tasks/task.js';
import type { Head } from '../../records/head.js';
import type { Run, RunType } from '../../runs/run.js';
import { everythingIn } from '../../tables/scan-all.js';
import type { AnyRun, TableName, TableRuns } from '../../tables/schema.js';
import { LeafCursor, MAX_READ_AHEAD, type Ranges, type LeafVisit } from '../../btree/leaf-cursor.js';
import { asPage, EMPTY_ROOT, leafOf, NO_PAGE, type Page, type PageSource } from '../../btree/node.js';
import type { Problems } from '../problems.js';

/** The keys below a lost page. */
export type Hole<R> = Pick<LeafVisit<R>, 'lower' | 'lowerAt' | 'upper' | 'upperAt'>;

/** A leaf's entries, or the hole where a leaf or a branch was. */
interface LeafOrHole<R> {
  readonly run: R;
  readonly hole: Hole<R> | undefined;
}

/** Precondition: the holes are in order. */
export function isInHole<R extends Run<R>>(holes: readonly Hole<R>[], run: R, at: number): boolean {
  let [from, to] = [0, holes.length];
  while (from < to) {
    const middle = (from + to) >> 1;
    const { lower, lowerAt, upper, upperAt } = holes[middle];
    if (lower && run.compare(at, lower, lowerAt) < 0) to = middle;
    else if (upper && run.compare(at, upper, upperAt) >= 0) from = middle + 1;
    else return true;
  }
  return false;
}

/** A checkpoint's trees. A lost page reads as an empty leaf, which no stored page is. */
export class DamagedTrees implements PageSource {
  private readonly lost = new Map<number, Page<AnyRun>>();

  constructor(
    private readonly source: PageSource,
    readonly roots: Head['roots'],
    private readonly problems: Problems,
    private readonly task: Task,
  ) {}

  peek<R extends Run<R>>(page: number): Page<R> | undefined {
    return this.source.peek<R>(page) ?? (this.lost.get(page) as Page<R> | undefined);
  }

  async load<R extends Run<R>>(type: RunType<R>, pages: readonly number[]): Promise<Page<R>[]> {
    try {
      return await this.source.load(type, pages);
    } catch (error) {
      if (!hasCode(error, 'CORRUPT')) throw error;
      if (pages.length > 1) return (await Promise.all(pages.map((page) => this.load(type, [page])))).flat();
      const empty = asPage(leafOf(type.empty), 0);
      if (!this.lost.has(pages[0])) this.problems.add(error.message);
      this.lost.set(pages[0], empty);
      return [empty];
    }
  }

  /** The leaves and holes in which the ranges lie, in order. By default, all. */
  async *pieces<Name extends TableName>(
    name: Name,
    ranges?: Ranges<TableRuns[Name]>,
  ): AsyncGenerator<LeafOrHole<TableRuns[Name]>> {
    const root = this.roots[name] ?? EMPTY_ROOT;
    const cursor = new LeafCursor<AnyRun>(this, root, ranges ?? everythingIn(name), MAX_READ_AHEAD);
    for (let visit; (visit = await cursor.next());) {
      const { run } = visit.node;
      const hole = run.length === 0 && visit.page !== NO_PAGE ? visit : undefined;
      yield { run, hole } as LeafOrHole<TableRuns[Name]>;
      await this.task.pace();
    }
  }
}
