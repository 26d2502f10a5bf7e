import { TreeBuilder } from '../btree/build.js';
import { readNode, type Root } from '../btree/node.js';
import { ByteReader, unlessDamaged } from '../runs/bytes.js';
import { type AnyRun, type TableName, typeOf } from '../tables/schema.js';
import type { Draft } from '../transaction/draft.js';
import { positionOf, type State } from '../wal/state.js';
import { damaged, FrameReader } from './frames.js';
import { entriesOf, readHeader } from './header.js';

/** Far above any real leaf. They bound what a frame can unpack to. */
const MAX_LEAF_ENTRIES = 2 ** 16;
const MAX_LEAF_WEIGHT = 2 ** 20;

/** False for the database that a restore has created, until something is committed to it. */
export function storeExists(state: State): boolean {
  return !state.head.isPlaceholder || positionOf(state) > 0;
}

/** Replaces all of a draft's data with a backup's. `report` hears after each leaf how much is done, from 0 to 1. */
export async function restoreBackup(
  draft: Draft,
  chunks: AsyncIterator<Uint8Array>,
  report: (fraction: number) => Promise<void> | undefined,
): Promise<void> {
  const frames = new FrameReader(chunks);
  await frames.begin();
  const header = readHeader(await frames.next());
  const total = entriesOf(header);
  const roots: Partial<Record<TableName, Root>> = {};
  let done = 0;
  draft.clear(header.nextSerials);
  await draft.pages.sparingMemory(async () => {
    for (const [name, size] of header.tables) {
      const tree = new TreeBuilder(draft.pages, typeOf(name), draft.tuning.fanout);
      let previous: AnyRun | undefined;
      for (let left = size; left > 0; left -= previous.length) {
        const content = await frames.next();
        const run = unlessDamaged(() => readLeaf(name, content));
        if (!run || run.length > left || !ascends(previous, run))
          throw damaged(`its table ${name} is not well formed`);
        await tree.add(run, content);
        await report((done += run.length) / total);
        previous = run;
      }
      roots[name] = await tree.finish();
    }
  });
  await frames.end();
  draft.adopt(header.format, roots);
}

function readLeaf(name: TableName, content: Uint8Array): AnyRun | undefined {
  const start = new ByteReader(content);
  const [height, length] = [start.uint(), start.uint()];
  if (height !== 0 || length > MAX_LEAF_ENTRIES) return undefined;
  const { run } = readNode(new ByteReader(content), typeOf(name));
  return run.weigh(0, run.length) <= MAX_LEAF_WEIGHT ? run : undefined;
}

function ascends(previous: AnyRun | undefined, run: AnyRun): boolean {
  for (let at = 1; at < run.length; at++) if (run.compare(at - 1, run, at) >= 0) return false;
  return !previous || previous.compare(previous.length - 1, run, 0) < 0;
}
