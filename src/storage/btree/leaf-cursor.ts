import { gallop, lowerBound, type Run } from '../runs/run.js';
import { leafOf, NO_PAGE, type TreeNode, type PageSource, type Root } from './node.js';

/** The most pages asked for in one IndexedDB transaction. */
export const MAX_READ_AHEAD = 64;

/** Sorted ranges that do not overlap: each holds the entries from its low key up to, not including, its high key. */
export interface Ranges<R> {
  readonly lows: R;
  readonly highs: R;
}

/** A node on the way to some ranges. */
export interface LeafVisit<R> {
  readonly page: number;
  node: TreeNode<R> | undefined;
  /** The ranges that reach into the node: from `first` up to `end`. */
  readonly first: number;
  readonly end: number;
  /** How many entries of the tree come before the node. */
  readonly offset: number;
  /** The keys that belong in the node start at `lower` and end before `upper`. A missing run is no bound. */
  readonly lower: R | undefined;
  readonly lowerAt: number;
  readonly upper: R | undefined;
  readonly upperAt: number;
}

/**
 * Visits, in order or backwards, the leaves in which some ranges lie, and no others. An empty range visits the leaf where its
 * key belongs. An empty tree counts as one empty leaf.
 */
export class LeafCursor<R extends Run<R>> {
  /** What is left to visit, the next one last. */
  private readonly stack: LeafVisit<R>[] = [];

  /** `readAhead` is the number of pages read at the first miss. It grows as the reader shows that it goes on. */
  constructor(
    private readonly source: PageSource,
    root: Root,
    private readonly ranges: Ranges<R>,
    private readAhead: number,
    private readonly isBackwards = false,
  ) {
    const { lows } = ranges;
    if (lows.length === 0) return;
    const node = root.page === NO_PAGE ? leafOf(lows.type.empty) : undefined;
    const unbounded = { lower: undefined, lowerAt: 0, upper: undefined, upperAt: 0 };
    this.stack.push({ page: root.page, node, first: 0, end: lows.length, offset: 0, ...unbounded });
  }

  async next(): Promise<(LeafVisit<R> & { node: TreeNode<R> }) | undefined> {
    for (let visit; (visit = this.stack.pop());) {
      const node = (visit.node ??= this.source.peek<R>(visit.page) ?? (await this.load(visit)));
      if (node.height === 0) return visit as LeafVisit<R> & { node: TreeNode<R> };
      this.stack.push(...this.childrenOf(visit, node));
    }
    return undefined;
  }

  /** Reads the visit's page and those that come next. They stay on the stack, however small the cache is. */
  private async load(visit: LeafVisit<R>): Promise<TreeNode<R>> {
    if (this.readAhead === MAX_READ_AHEAD) this.openBranches();
    const upcoming = this.stack.slice(Math.max(0, this.stack.length + 1 - this.readAhead));
    const wanted = [visit, ...upcoming.filter(({ node }) => !node)];
    const nodes = await this.source.load(
      this.ranges.lows.type,
      wanted.map(({ page }) => page),
    );
    wanted.forEach((other, at) => (other.node = nodes[at]));
    if (nodes[0].height === 0) this.readAhead = Math.min(MAX_READ_AHEAD, this.readAhead * 4);
    return nodes[0];
  }

  /** Replaces the branches that come next, and are at hand, by their children. One request then gets the leaves of several. */
  private openBranches(): void {
    const { stack } = this;
    for (let at = stack.length - 1; at >= 0 && stack.length - at < this.readAhead; at--) {
      const node = (stack[at].node ??= this.source.peek<R>(stack[at].page));
      if (!node || node.height === 0) continue;
      const children = this.childrenOf(stack[at], node);
      stack.splice(at, 1, ...children);
      at += children.length;
    }
  }

  /** Those in which the ranges lie, the next one last. */
  private childrenOf(parent: LeafVisit<R>, { run: keys, pages, counts }: TreeNode<R>): LeafVisit<R>[] {
    const { lows, highs } = this.ranges;
    const visits: LeafVisit<R>[] = [];
    let offset = parent.offset;
    let counted = 0;
    let child = -1;
    for (let first = parent.first; first < parent.end;) {
      child = childFor(keys, lows, first, child + 1);
      while (counted < child) offset += counts[counted++];
      const isLast = child === keys.length - 1;
      const end = isLast ? parent.end : gallop(lows, keys, child + 1, first, parent.end);
      visits.push({
        page: pages[child],
        node: undefined,
        first,
        end,
        offset,
        lower: child === 0 ? parent.lower : keys,
        lowerAt: child === 0 ? parent.lowerAt : child,
        upper: isLast ? parent.upper : keys,
        upperAt: isLast ? parent.upperAt : child + 1,
      });
      const lastRangeGoesOn = !isLast && highs.compare(end - 1, keys, child + 1) > 0;
      first = lastRangeGoesOn ? end - 1 : end;
    }
    return this.isBackwards ? visits : visits.reverse();
  }
}

/** The last child from `from` on whose first key is not above the probe; `from` if there is none. */
function childFor<R extends Run<R>>(keys: R, probe: R, at: number, from: number): number {
  const above = lowerBound(keys, probe, at, from + 1);
  return above < keys.length && keys.compare(above, probe, at) === 0 ? above : above - 1;
}
