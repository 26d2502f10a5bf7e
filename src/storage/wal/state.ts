/** A revision of the store, and how it is built from the head and the log. */
import { EMPTY_ROOT, type PageSource } from '../btree/node.js';
import type { NextSerials } from '../dictionary/ids.js';
import type { Head } from '../records/head.js';
import type { LogEntry } from '../records/log-entry.js';
import { composeAll, emptyDelta, weighDelta } from '../runs/delta.js';
import { type Deltas, makeTables, tableOf, type Tables, typeOf } from '../tables/schema.js';
import { Table } from '../tables/table.js';
import type { Tuning } from '../tuning.js';

export interface State {
  readonly head: Head;
  readonly tables: Tables;
  readonly nextSerials: NextSerials;
  /** How many log records follow the checkpoint, and what they weigh. */
  readonly logRecords: number;
  readonly logWeight: number;
}

/** The place of the state's last commit. Every log record and every checkpoint takes one place. */
export function positionOf({ head, logRecords }: State): number {
  return head.generation + logRecords;
}

/** How many commits have changed the data. Checkpoints of the log and compactions do not. */
export function revisionOf({ head, logRecords }: State): number {
  return head.revision + logRecords;
}

export function stateOfHead(head: Head, source: PageSource): State {
  const tables = makeTables(
    head.format,
    (name) => new Table(source, head.roots[name] ?? EMPTY_ROOT, emptyDelta(typeOf(name))),
  );
  return { head, tables, nextSerials: head.nextSerials, logRecords: 0, logWeight: 0 };
}

export function weighDeltas(changes: Deltas): number {
  let weight = 0;
  for (const change of changes.values()) weight += weighDelta(change);
  return weight;
}

export function replay(state: State, entries: readonly LogEntry[]): State {
  if (entries.length === 0) return state;
  const tables = makeTables(state.tables.format, (name) => {
    const changes = entries.flatMap((entry) => entry.changes.get(name) ?? []);
    const table = tableOf(state.tables, name);
    return changes.length === 0 ? table : table.changed(composeAll(table.type, changes));
  });
  return {
    head: state.head,
    tables,
    nextSerials: entries.at(-1)!.nextSerials,
    logRecords: state.logRecords + entries.length,
    logWeight: entries.reduce((sum, { changes }) => sum + weighDeltas(changes), state.logWeight),
  };
}

/** Whether a checkpoint is due. */
export function isLogFull({ logRecords, logWeight }: State, tuning: Tuning): boolean {
  return logRecords >= tuning.logRecords || logWeight >= tuning.logWeight;
}
