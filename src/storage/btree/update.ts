/** Applies a change to a tree by writing new pages for the paths that it touches. */
import { applyDelta, type Delta } from '../runs/delta.js';
import { concat, gallop, type Run, type RunType, slice } from '../runs/run.js';
import type { Tuning } from '../tuning.js';
import { MAX_READ_AHEAD } from './leaf-cursor.js';
import {
  branchOf,
  type Child,
  countOf,
  EMPTY_ROOT,
  leafOf,
  NO_PAGE,
  type TreeNode,
  type Page,
  type PageSource,
  type Root,
} from './node.js';

/** Where a tree's new pages go. What it has stored, it can also read. */
export interface PageSink extends PageSource {
  store<R extends Run<R>>(node: TreeNode<R>): Promise<number>;
  /** Stores some entries of a run as a leaf that is not expected to be read soon. */
  storeLeaf<R extends Run<R>>(run: R, from: number, to: number): Promise<number>;
  /** Says that the new tree does not use this page. */
  free(page: number, storedBytes: number): void;
}

/** A node that is filled less than this is joined with a neighbour. */
const MIN_FILL = 0.3;

/** More leaves than this in the place of one are the work of a large write. */
const MANY_LEAVES = 8;

/** How many entries are weighed at a time while a page is still far from full. */
const STRIDE = 32;

export function updateTree<R extends Run<R>>(
  sink: PageSink,
  tuning: Tuning,
  root: Root,
  change: Delta<R>,
): Promise<Root> {
  return new TreeUpdate(sink, tuning, change.added.type).run(root, change);
}

/** Nodes passed between these methods are not stored yet, and may be empty or far too large. */
class TreeUpdate<R extends Run<R>> {
  constructor(
    private readonly sink: PageSink,
    private readonly tuning: Tuning,
    private readonly type: RunType<R>,
  ) {}

  async run(root: Root, change: Delta<R>): Promise<Root> {
    const oldTop = root.page === NO_PAGE ? leafOf(this.type.empty) : await this.take(root.page);
    let top = await this.rewrite(oldTop, change);
    while (top.pages.length === 1) top = await this.take(top.pages[0]);
    if (top.run.length === 0) return EMPTY_ROOT;
    for (;;) {
      const children = await this.store(top);
      if (children.length === 1) return { page: children[0].page, count: children[0].count };
      top = branchOf(this.type, top.height + 1, children);
    }
  }

  private async rewrite(node: TreeNode<R>, change: Delta<R>): Promise<TreeNode<R>> {
    if (node.height === 0) return leafOf(applyDelta(node.run, change));

    const changes = divide(change, node.run);
    const unread = node.pages.filter((_, child) => changes[child]);
    let readAhead: Page<R>[] = [];
    const children: Child<R>[] = [];
    // Rewritten content that is too small to stand alone, and waits for the next child.
    let carried: TreeNode<R> | undefined;

    for (const [child, page] of node.pages.entries()) {
      let content: TreeNode<R>;
      if (changes[child]) {
        if (readAhead.length === 0)
          readAhead = await this.sink.load(this.type, unread.splice(0, MAX_READ_AHEAD));
        const old = readAhead.shift()!;
        this.sink.free(page, old.storedBytes);
        content = await this.rewrite(old, changes[child]);
      } else if (carried) {
        content = await this.take(page);
      } else {
        children.push({ key: node.run.keyAt(child), page, count: node.counts[child] });
        continue;
      }
      if (carried) content = this.join(carried, content);
      const isSmall = this.fillOf(content) < MIN_FILL;
      carried = isSmall && content.run.length > 0 ? content : undefined;
      if (!isSmall) for (const stored of await this.store(content)) children.push(stored);
    }

    if (carried) {
      const previous = children.pop();
      children.push(
        ...(await this.store(previous ? this.join(await this.take(previous.page), carried) : carried)),
      );
    }
    return branchOf(this.type, node.height, children);
  }

  /** Reads a page whose content is about to be stored elsewhere. */
  private async take(page: number): Promise<TreeNode<R>> {
    const [node] = await this.sink.load(this.type, [page]);
    this.sink.free(page, node.storedBytes);
    return node;
  }

  /** Stores a node as the fewest pages that hold it, evenly filled. */
  private async store(node: TreeNode<R>): Promise<Child<R>[]> {
    const { height, run } = node;
    const children: Child<R>[] = [];
    const fill = this.fillOf(node);
    const share = fill / Math.ceil(fill);
    let filled = 0;
    for (let from = 0, to = 0; from < run.length; from = to) {
      const goal = (children.length + 1) * share - 1e-9;
      for (
        let more;
        to + STRIDE < run.length && filled + (more = this.fillOf(node, to, to + STRIDE)) < goal;
        to += STRIDE
      ) {
        filled += more;
      }
      do filled += this.fillOf(node, to, ++to);
      while (to < run.length && filled < goal);
      if (height === 0 && fill > MANY_LEAVES) {
        children.push({
          key: run.keyAt(from),
          page: await this.sink.storeLeaf(run, from, to),
          count: to - from,
        });
        continue;
      }
      const pages = node.pages.slice(from, to);
      const part = { height, run: slice(run, from, to), pages, counts: node.counts.slice(from, to) };
      children.push({ key: run.keyAt(from), page: await this.sink.store(part), count: countOf(part) });
    }
    return children;
  }

  /** How many pages these entries of the node would fill. */
  private fillOf({ height, run }: TreeNode<R>, from = 0, to = run.length): number {
    return height === 0 ? run.weigh(from, to) / this.tuning.leafWeight : (to - from) / this.tuning.fanout;
  }

  private join(left: TreeNode<R>, right: TreeNode<R>): TreeNode<R> {
    return {
      height: left.height,
      run: concat(this.type, [left.run, right.run]),
      pages: left.pages.concat(right.pages),
      counts: left.counts.concat(right.counts),
    };
  }
}

/** Each child's part of a change; undefined for the children that it leaves alone. */
function divide<R extends Run<R>>({ added, removed }: Delta<R>, keys: R): (Delta<R> | undefined)[] {
  const parts: (Delta<R> | undefined)[] = [];
  let addedFrom = 0;
  let removedFrom = 0;
  for (let next = 1; next <= keys.length; next++) {
    const endOf = (run: R, from: number): number =>
      next === keys.length ? run.length : gallop(run, keys, next, from, run.length);
    const addedTo = endOf(added, addedFrom);
    const removedTo = endOf(removed, removedFrom);
    const touched = addedTo > addedFrom || removedTo > removedFrom;
    parts.push(
      touched
        ? { added: slice(added, addedFrom, addedTo), removed: slice(removed, removedFrom, removedTo) }
        : undefined,
    );
    addedFrom = addedTo;
    removedFrom = removedTo;
  }
  return parts;
}
