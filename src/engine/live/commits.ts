/** What the commit that led to a state did, and whose it was. */
import { quadsChangedBetween } from '../../dataset/index-reads.js';
import type { Origin } from '../../rpc/protocol.js';
import { readBatch, type State, type Storage, type Tables, type Tuples } from '../../storage/index.js';
import type { Batch } from '../../terms/batch.js';

/** A write is listed up to this many quads, and this much distinct text. */
export const MAX_LISTED_QUADS = 10_000;
export const MAX_LISTED_TEXT = 2 ** 23;

export interface ChangedQuads {
  readonly added: Batch;
  readonly removed: Batch;
}

const NOTHING: Batch = { terms: [], cells: new Int32Array(0) };

const read = (tables: Tables, rows: Tuples): Promise<Batch> | Batch =>
  rows.length === 0 ? NOTHING : readBatch(tables, rows.cells);

export function originOf({ author }: State, { connection }: Storage): Origin {
  return author?.connection !== connection ? 'other' : author.kind === 'pull' ? 'sync' : 'local';
}

/** The difference between two states, a part at a time. */
export async function* changesBetween(before: State, after: State): AsyncGenerator<ChangedQuads> {
  for await (const { added, removed } of quadsChangedBetween(before.tables, after.tables))
    yield { added: await read(after.tables, added), removed: await read(before.tables, removed) };
}

/** For a group commit, the quads of each of its writes. A log record drops no term, so the state has them all. */
export async function changesOfGroup({ tables, group }: State): Promise<ChangedQuads[]> {
  const changes: ChangedQuads[] = [];
  for (const { added, removed } of group!)
    changes.push({ added: await read(tables, added), removed: await read(tables, removed) });
  return changes;
}
