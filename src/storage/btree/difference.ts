/** What changed between two revisions of a table. Pages that both share are never read. */
import type { Delta } from '../runs/delta.js';
import { difference, lowerBound, type Run, slice } from '../runs/run.js';
import type { Table } from '../tables/table.js';
import { MAX_READ_AHEAD } from './leaf-cursor.js';
import { NO_PAGE } from './node.js';

/** The exact change from one table to the other, in parts. Precondition: their ids mean the same. */
export async function* deltasBetween<R extends Run<R>>(
  before: Table<R>,
  after: Table<R>,
): AsyncGenerator<Delta<R>> {
  // What the overlays alone would make of it. A change to the trees may undo some of that.
  let pending = after.overlaySince(before);
  if (before.root.page !== after.root.page) {
    for await (const { added, removed } of treeChanges(before, after)) {
      yield { added: difference(added, pending.removed), removed: difference(removed, pending.added) };
      pending = { added: difference(pending.added, removed), removed: difference(pending.removed, added) };
    }
  }
  yield pending;
}

async function* treeChanges<R extends Run<R>>(before: Table<R>, after: Table<R>): AsyncGenerator<Delta<R>> {
  const sides = await unsharedLeaves([before, after]);
  const [oldRuns, newRuns] = [before, after].map((table, side) => readLeaves(table, sides[side]));
  const { empty } = before.type;
  for (let old = empty, fresh = empty; ;) {
    if (old.length === 0) old = (await oldRuns.next()).value ?? empty;
    if (fresh.length === 0) fresh = (await newRuns.next()).value ?? empty;
    if (old.length === 0 && fresh.length === 0) return;
    // Both are compared up to the end of the one that ends first.
    const [oldEnd, freshEnd] = [upToLast(old, fresh), upToLast(fresh, old)];
    const [oldPart, freshPart] = [slice(old, 0, oldEnd), slice(fresh, 0, freshEnd)];
    yield { added: difference(freshPart, oldPart), removed: difference(oldPart, freshPart) };
    [old, fresh] = [slice(old, oldEnd, old.length), slice(fresh, freshEnd, fresh.length)];
  }
}

/** How many entries of `run` are not above the last of `other`; all, if that is empty. */
function upToLast<R extends Run<R>>(run: R, other: R): number {
  if (other.length === 0) return run.length;
  const place = lowerBound(run, other, other.length - 1);
  return place < run.length && run.compare(place, other, other.length - 1) === 0 ? place + 1 : place;
}

/** For each of two trees, the leaves that the other lacks, in order. It goes down a level at a time. */
async function unsharedLeaves<R extends Run<R>>(tables: readonly Table<R>[]): Promise<number[][]> {
  let sides = tables.map(({ root }) => (root.page === NO_PAGE ? [] : [root.page]));
  const heights: number[] = [];
  for (const [side, { source, type }] of tables.entries())
    heights.push((await source.load(type, sides[side]))[0]?.height ?? 0);
  for (let height = Math.max(...heights); ; height--) {
    const sets = sides.map((pages) => new Set(pages));
    sides = sides.map((pages, side) => pages.filter((page) => !sets[1 - side].has(page)));
    if (height === 0) return sides;
    for (const [side, { source, type }] of tables.entries()) {
      if (heights[side] >= height)
        sides[side] = (await source.load(type, sides[side])).flatMap(({ pages }) => pages);
    }
  }
}

async function* readLeaves<R extends Run<R>>(
  { source, type }: Table<R>,
  pages: readonly number[],
): AsyncGenerator<R, undefined> {
  for (let from = 0; from < pages.length; from += MAX_READ_AHEAD) {
    for (const { run } of await source.load(type, pages.slice(from, from + MAX_READ_AHEAD))) yield run;
  }
}
