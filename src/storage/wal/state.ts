/** A revision of the store, and how it is built from the head and the log. */
import { EMPTY_ROOT, type PageSource } from '../btree/node.js';
import type { NextSerials } from '../dictionary/ids.js';
import { type Author, type Receipts, withReceipt } from '../records/author.js';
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
  readonly revision: number;
  readonly receipts: Receipts;
  /** Of the commit that led to this state. */
  readonly author?: Author;
  readonly group?: LogEntry['group'];
  /** When this connection committed it, if it did. */
  readonly committedAt?: number;
}

/** The place of the state's last commit. Every log record and every checkpoint takes one place. */
export function positionOf({ head, logRecords }: State): number {
  return head.generation + logRecords;
}

/** How many writes have changed the data. Checkpoints of the log and compactions do not. */
export function revisionOf({ revision }: State): number {
  return revision;
}

/** A table without a root is empty. */
export function tablesOfRoots(format: number, source: PageSource, roots: Head['roots']): Tables {
  return makeTables(format, (name) => new Table(source, roots[name] ?? EMPTY_ROOT, emptyDelta(typeOf(name))));
}

export function stateOfHead(head: Head, source: PageSource): State {
  const tables = tablesOfRoots(head.format, source, head.roots);
  const { nextSerials, revision, receipts = [], author } = head;
  return { head, tables, nextSerials, logRecords: 0, logWeight: 0, revision, receipts, author };
}

function weighDeltas(changes: Deltas): number {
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
  return entries.reduce((before, entry) => stateAfter(before, entry, tables), state);
}

/** The state that one more log entry leads to, whose tables are known already. */
export function stateAfter(before: State, entry: LogEntry, tables: Tables, committedAt?: number): State {
  const { nextSerials, changes, author, group } = entry;
  return {
    head: before.head,
    tables,
    nextSerials,
    logRecords: before.logRecords + 1,
    logWeight: before.logWeight + weighDeltas(changes),
    revision: before.revision + (group?.length ?? 1),
    receipts: withReceipt(before.receipts, author),
    author,
    group,
    committedAt,
  };
}

/** Whether a checkpoint is due or, with `times`, overdue. */
export function isLogFull({ logRecords, logWeight }: State, tuning: Tuning, times = 1): boolean {
  return logRecords >= times * tuning.logRecords || logWeight >= times * tuning.logWeight;
}
