/** What is left of a store's head and log. */
import type { Database } from '../../idb/database.js';
import { readRootRecords } from '../../idb/inspection.js';
import { openGarbage } from '../../records/garbage.js';
import { type Head, HEAD_SEED, openHead } from '../../records/head.js';
import { type LogEntry, openLogEntry } from '../../records/log-entry.js';
import { unlessDamaged } from '../../runs/bytes.js';
import { type Delta, emptyDelta } from '../../runs/delta.js';
import { difference, union } from '../../runs/run.js';
import { type TableName, type TableRuns, typeOf } from '../../tables/schema.js';
import type { Problems } from '../problems.js';
import { repairByte } from './repair-byte.js';

export interface Remains {
  /** Undefined if it is lost, and with it the way to every page. */
  readonly head: Head | undefined;
  /** The readable log records after the head, in order. */
  readonly entries: readonly LogEntry[];
  readonly lostCommits: number;
}

export async function readRemains(database: Database, problems: Problems): Promise<Remains> {
  const [headRecord, stored, lists] = await readRootRecords(database);
  const positions = [...stored.keys()];
  const [lastGeneration = 0, lastList] = [...lists].at(-1) ?? [];
  const head =
    (await problems.guard(async () => openHead(headRecord))) ??
    unlessDamaged(() => openHead(repairByte(HEAD_SEED, headRecord))) ??
    // Sweeps take the oldest lists first, so the last one, if there is any, is the head's own.
    unlessDamaged(() => openGarbage(lastGeneration, lastList).head);

  // Without a head, any gap may be a compaction, before which ids meant other terms.
  const afterLastGap = positions.findLast((position, at) => positions[at - 1] !== position - 1) ?? 1;
  const first = head ? head.generation + 1 : afterLastGap;
  const entries: LogEntry[] = [];
  let lostCommits = 0;
  for (let position = first; position <= (positions.at(-1) ?? 0); position++) {
    const entry = await problems.guard(async () => openLogEntry(position, stored.get(position)));
    if (entry) entries.push(entry);
    else lostCommits++;
  }
  return { head, entries, lostCommits };
}

/** The log's last word on each entry of a table. Unlike `composeAll`, it does not need every record. */
export function loggedChange<Name extends TableName>(
  { entries }: Remains,
  name: Name,
): Delta<TableRuns[Name]> {
  let { added, removed } = emptyDelta(typeOf(name));
  for (const change of entries.flatMap(({ changes }) => changes.get(name) ?? [])) {
    added = union(difference(added, change.removed), change.added);
    removed = union(difference(removed, change.added), change.removed);
  }
  return { added, removed } as Delta<TableRuns[Name]>;
}
