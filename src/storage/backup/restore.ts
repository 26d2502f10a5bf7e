import { TreeBuilder } from '../btree/build.js';
import type { Root } from '../btree/node.js';
import { ByteReader, unlessDamaged } from '../runs/bytes.js';
import { type AnyRun, type TableName, typeOf } from '../tables/schema.js';
import type { Draft } from '../transaction/draft.js';
import { positionOf, type State } from '../wal/state.js';
import { damaged, FrameReader } from './frames.js';
import { entriesOf, readHeader } from './header.js';

/** Far above any real leaf. It bounds what a page can unpack to. */
const MAX_LEAF_ENTRIES = 2 ** 16;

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
  for (const [name, size] of header.tables) {
    const tree = new TreeBuilder(draft.pages, typeOf(name), draft.tuning.fanout);
    let previous: AnyRun | undefined;
    for (let left = size; left > 0;) {
      const frame = await frames.next();
      const leaf = unlessDamaged(() => readLeaf(name, frame));
      if (!leaf || leaf.count > left || (previous && previous.compare(0, leaf.key, 0) >= 0))
        throw damaged(`its table ${name} is not well formed`);
      const { key, count, content } = leaf;
      await tree.add({ key, count, page: await draft.pages.storeEncoded(content) });
      await report((done += count) / total);
      left -= count;
      previous = key;
    }
    roots[name] = await tree.finish();
  }
  await frames.end();
  draft.adopt(header.format, roots);
}

/** The entries are not decoded, which would double the time of a restore. The checksum vouches for them. */
function readLeaf(
  name: TableName,
  frame: Uint8Array,
): { key: AnyRun; count: number; content: Uint8Array } | undefined {
  if (frame[0] !== 1) return undefined;
  const reader = new ByteReader(frame);
  const key = typeOf(name).read(reader);
  const content = reader.rest;
  const [height, count] = [reader.uint(), reader.uint()];
  return height === 0 && count > 0 && count <= MAX_LEAF_ENTRIES ? { key, count, content } : undefined;
}
