/** The nodes of a copy-on-write B+tree. Each is one page, and never changes once written. */
import { type ByteReader, type ByteWriter, malformed } from '../runs/bytes.js';
import { concat, type Run, type RunType } from '../runs/run.js';

export interface TreeNode<R> {
  /** Zero for a leaf. */
  readonly height: number;
  /** A leaf's entries; in a branch, the key of the first entry below each child. */
  readonly run: R;
  /** A branch's children, and the number of entries below each. */
  readonly pages: readonly number[];
  readonly counts: readonly number[];
}

/** A node as it is stored. */
export interface Page<R> extends TreeNode<R> {
  readonly storedBytes: number;
}

/** Where a tree starts. An empty tree has no page. */
export interface Root {
  readonly page: number;
  readonly count: number;
}

export const NO_PAGE = 0;
export const EMPTY_ROOT: Root = { page: NO_PAGE, count: 0 };

const NO_CHILDREN: readonly number[] = [];

/** Where a tree's pages are read. */
export interface PageSource {
  /** The page, if it is in memory. */
  peek<R extends Run<R>>(page: number): Page<R> | undefined;
  /** The pages, in the order asked for, with one IndexedDB transaction at most. */
  load<R extends Run<R>>(type: RunType<R>, pages: readonly number[]): Promise<Page<R>[]>;
}

export function leafOf<R>(run: R): TreeNode<R> {
  return { height: 0, run, pages: NO_CHILDREN, counts: NO_CHILDREN };
}

/** What a branch knows of one child. */
export interface Child<R> {
  readonly key: R;
  readonly page: number;
  readonly count: number;
}

export function branchOf<R extends Run<R>>(
  type: RunType<R>,
  height: number,
  children: Child<R>[],
): TreeNode<R> {
  return {
    height,
    run: concat(
      type,
      children.map(({ key }) => key),
    ),
    pages: children.map(({ page }) => page),
    counts: children.map(({ count }) => count),
  };
}

export function countOf<R extends Run<R>>(node: TreeNode<R>): number {
  return node.height === 0 ? node.run.length : node.counts.reduce((sum, count) => sum + count, 0);
}

export function writeNode<R extends Run<R>>(
  writer: ByteWriter,
  { height, run, pages, counts }: TreeNode<R>,
): void {
  writer.uint(height);
  run.write(writer);
  pages.forEach((page, child) => {
    writer.int(page - (pages[child - 1] ?? 0));
    writer.uint(counts[child]);
  });
}

/** What `writeNode` writes for the leaf of some entries. */
export function writeLeaf<R extends Run<R>>(writer: ByteWriter, run: R, from: number, to: number): void {
  writer.uint(0);
  run.write(writer, from, to);
}

export function readNode<R extends Run<R>>(reader: ByteReader, type: RunType<R>): TreeNode<R> {
  const height = reader.uint();
  const run = type.read(reader);
  const pages: number[] = [];
  const counts: number[] = [];
  for (let child = 0; height > 0 && child < run.length; child++) {
    pages.push(reader.int() + (pages[child - 1] ?? 0));
    counts.push(reader.uint());
  }
  if (run.length === 0 || !reader.done) throw malformed('a page does not hold one node');
  return { height, run, pages, counts };
}

export function asPage<R>({ height, run, pages, counts }: TreeNode<R>, storedBytes: number): Page<R> {
  return { height, run, pages, counts, storedBytes };
}
