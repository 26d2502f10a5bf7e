import type { Run, RunType } from '../runs/run.js';
import { branchOf, type Child, countOf, EMPTY_ROOT, type Root } from './node.js';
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

  /** Takes a page that is stored already, by default a leaf. */
  async add(child: Child<R>, height = 0): Promise<void> {
    const siblings = (this.orphans[height] ??= []);
    if (siblings.length === this.fanout) await this.adopt(height);
    siblings.push(child);
  }

  async finish(): Promise<Root> {
    for (const [height, children] of this.orphans.entries()) {
      const isRoot = height === this.orphans.length - 1 && children.length === 1;
      if (isRoot) return { page: children[0].page, count: children[0].count };
      await this.adopt(height);
    }
    return EMPTY_ROOT;
  }

  private async adopt(height: number): Promise<void> {
    const branch = branchOf(this.type, height + 1, this.orphans[height].splice(0));
    await this.add(
      { key: branch.run.keyAt(0), page: await this.sink.store(branch), count: countOf(branch) },
      height + 1,
    );
  }
}
