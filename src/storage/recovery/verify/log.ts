/** Checks that the stored head and log give the state that is in memory, and that the log fits the trees. */
import type { Task } from '../../../tasks/task.js';
import type { Database } from '../../idb/database.js';
import { readLogRecords } from '../../idb/inspection.js';
import { readHead } from '../../idb/log.js';
import { type LogEntry, openLogEntry } from '../../records/log-entry.js';
import { emptyDelta } from '../../runs/delta.js';
import { difference } from '../../runs/run.js';
import { type AnyRun, TABLE_NAMES, tableOf, type Tables } from '../../tables/schema.js';
import { Table } from '../../tables/table.js';
import { positionOf, replay, type State, stateOfHead } from '../../wal/state.js';
import type { Problems } from '../problems.js';

export async function checkHead(database: Database, { head }: State, problems: Problems): Promise<void> {
  const stored = await readHead(database);
  if (stored.generation > head.generation || JSON.stringify(stored) === JSON.stringify(head)) return;
  problems.add('The stored head is not the one that this connection read.');
}

export async function checkLog(database: Database, state: State, problems: Problems): Promise<void> {
  const { head, logRecords, tables } = state;
  if (logRecords === 0) return;
  const stored = await readLogRecords(database, head.generation + 1, positionOf(state));

  const entries: LogEntry[] = [];
  for (let position = head.generation + 1; position <= positionOf(state); position++) {
    await problems.guard(async () => entries.push(openLogEntry(position, stored.get(position))));
  }
  if (entries.length < logRecords) return;

  const replayed = replay(stateOfHead(head, tables.SPOG.source), entries);
  if (replayed.nextSerials.join() !== state.nextSerials.join()) {
    problems.add('The log counts other ids than this connection does.');
  }
  for (const name of TABLE_NAMES) {
    const { added, removed } = tableOf(replayed.tables, name).overlay;
    const { overlay } = tableOf(tables, name);
    if (isSame(added, overlay.added) && isSame(removed, overlay.removed)) continue;
    problems.add(`The log holds other changes to ${name} than this connection does.`);
  }
}

/** Counts are right only if the log adds what a tree lacks and removes what it has. */
export async function checkOverlays(tables: Tables, problems: Problems, task: Task): Promise<void> {
  for (const name of TABLE_NAMES) {
    const { source, root, overlay, type } = tableOf(tables, name);
    const tree = new Table(source, root, emptyDelta(type));
    if ((await tree.find(overlay.added)).length > 0) problems.add(`The log adds entries that ${name} has.`);
    if ((await tree.find(overlay.removed)).length < overlay.removed.length) {
      problems.add(`The log removes entries that ${name} lacks.`);
    }
    await task.pace();
  }
}

function isSame(a: AnyRun, b: AnyRun): boolean {
  return a.length === b.length && difference(a, b).length === 0;
}
