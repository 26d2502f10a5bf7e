import type { Run, RunType } from '../runs/run.js';
import { branchOf, type Child, countOf, EMPTY_ROOT, leafOf, type Root, type TreeNode } from './node.js';
import type { PageSink } from './update.js';

/** Builds a new tree from its leaves, in order. It holds one unfinished branch of each height. */
export class TreeBuilder<R extends Run<R>> {
  /** By height, the pages that have no parent yet. */
  private readonly orphans: Child<R>[][] = [];

  constructor(
    private readonly sink: PageSink,
    private readonly type: RunType<R>,
    private readonly fanout: number,
  ) {}

  /** `encoded` is the leaf as `writeNode` writes it. */
  add(run: R, encoded: Uint8Array): Promise<void> {
    return this.store(leafOf(run), encoded);
  }

  async finish(): Promise<Root> {
    for (const [height, children] of this.orphans.entries()) {
      const isRoot = height === this.orphans.length - 1 && children.length === 1;
      if (isRoot) return { page: children[0].page, count: children[0].count };
      await this.adopt(height);
    }
    return EMPTY_ROOT;
  }

  private async store(node: TreeNode<R>, encoded?: Uint8Array): Promise<void> {
    const siblings = (this.orphans[node.height] ??= []);
    if (siblings.length === this.fanout) await this.adopt(node.height);
    siblings.push({
      key: node.run.keyAt(0),
      page: await this.sink.store(node, encoded),
      count: countOf(node),
    });
  }

  private adopt(height: number): Promise<void> {
    return this.store(branchOf(this.type, height + 1, this.orphans[height].splice(0)));
  }
}
