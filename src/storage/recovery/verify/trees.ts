/** Checks the shape of a checkpoint's trees, page by page. */
import { hasCode } from '../../../errors/error.js';
import type { Task } from '../../../tasks/task.js';
import type { Head } from '../../records/head.js';
import { type AnyRun, TABLE_NAMES, type TableName, typeOf } from '../../tables/schema.js';
import { MAX_READ_AHEAD } from '../../btree/leaf-cursor.js';
import { countOf, type Page, type PageSource } from '../../btree/node.js';
import type { Problems } from '../problems.js';

/** What a parent says about a page. Of a root, the head gives only the count. */
interface Expected {
  readonly page: number;
  readonly count: number;
  readonly height?: number;
  readonly firstKey?: AnyRun;
  /** The first key of whatever follows the page. */
  readonly nextKey?: AnyRun;
}

/** Returns the pages that the trees use, or undefined if a tree is damaged. */
export async function checkTrees(
  source: PageSource,
  head: Head,
  problems: Problems,
  task: Task,
): Promise<ReadonlySet<number> | undefined> {
  const before = problems.count;
  const walk = new Walk(source, problems, task);
  for (const name of TABLE_NAMES) {
    const root = head.roots[name];
    if (root) await walk.visit(name, [root]);
  }
  if (problems.count > before || walk.isIncomplete) return undefined;

  const { pages, bytes } = head.usage;
  if (walk.pages.size !== pages || walk.bytes !== bytes) {
    problems.add(
      `The head counts ${pages} pages of ${bytes} bytes, but the trees have ${walk.pages.size} of ${walk.bytes}.`,
    );
  }
  return walk.pages;
}

class Walk {
  readonly pages = new Set<number>();
  bytes = 0;
  isIncomplete = false;

  constructor(
    private readonly source: PageSource,
    private readonly problems: Problems,
    private readonly task: Task,
  ) {}

  async visit(name: TableName, siblings: readonly Expected[]): Promise<void> {
    for (let from = 0; from < siblings.length; from += MAX_READ_AHEAD) {
      const batch = siblings.slice(from, from + MAX_READ_AHEAD);
      const nodes = await this.load(
        name,
        batch.map(({ page }) => page),
      );
      for (const [at, node] of nodes.entries()) {
        if (node) await this.check(name, batch[at], node);
        else this.isIncomplete = true;
        await this.task.pace();
      }
    }
  }

  /** One damaged page fails a whole batch, which is then read page by page to name all that are damaged. */
  private async load(name: TableName, pages: number[]): Promise<(Page<AnyRun> | undefined)[]> {
    try {
      return await this.source.load(typeOf(name), pages);
    } catch (error) {
      if (!hasCode(error, 'CORRUPT')) throw error;
    }
    const nodes: (Page<AnyRun> | undefined)[] = [];
    for (const page of pages) {
      nodes.push((await this.problems.guard(() => this.source.load(typeOf(name), [page])))?.[0]);
    }
    return nodes;
  }

  private async check(name: TableName, expected: Expected, node: Page<AnyRun>): Promise<void> {
    const fault = this.pages.has(expected.page) ? 'is used twice' : faultOf(node, expected);
    if (fault) return this.problems.add(`Page ${expected.page} of ${name} ${fault}.`);
    this.pages.add(expected.page);
    this.bytes += node.storedBytes;

    const { run, height, pages, counts } = node;
    const children = pages.map((page, child) => ({
      page,
      count: counts[child],
      height: height - 1,
      firstKey: run.keyAt(child),
      nextKey: child + 1 < pages.length ? run.keyAt(child + 1) : expected.nextKey,
    }));
    await this.visit(name, children);
  }
}

function faultOf(node: Page<AnyRun>, { count, height, firstKey, nextKey }: Expected): string | undefined {
  const { run } = node;
  if (height !== undefined && node.height !== height) return `has the height ${node.height}, not ${height}`;
  for (let at = 1; at < run.length; at++) if (run.compare(at - 1, run, at) >= 0) return 'is out of order';
  if (firstKey && run.compare(0, firstKey, 0) !== 0) return 'does not start with the key that its parent has';
  if (nextKey && run.compare(run.length - 1, nextKey, 0) >= 0) return 'reaches into the next page';
  return countOf(node) === count ? undefined : `has ${countOf(node)} entries, but is counted as ${count}`;
}
