import type { Task } from '../../tasks/task.js';
import { BY_NUMBER, BY_TEXT } from '../runs/pairs.js';
import { slice } from '../runs/run.js';
import { type AnyRun, type TableName, tableOf, type TableRuns, type Tables, typeOf } from './schema.js';
import { MAX_READ_AHEAD, type Ranges } from '../btree/leaf-cursor.js';
import { ALL_TUPLES } from './tuple-ranges.js';

const EVERYTHING: Ranges<AnyRun>[] = [
  ALL_TUPLES,
  { lows: BY_NUMBER.of([0]), highs: BY_NUMBER.of([Infinity]) },
  // Every key starts with an ASCII tag.
  { lows: BY_TEXT.of([0], ['']), highs: BY_TEXT.of([0], ['\x80']) },
];

export function everythingIn(name: TableName): Ranges<AnyRun> {
  return EVERYTHING.find(({ lows }) => lows.type === typeOf(name))!;
}

/** All of a table's entries in order, a leaf at a time. */
export async function* scanAll<Name extends TableName>(
  tables: Tables,
  name: Name,
  task: Task,
): AsyncGenerator<TableRuns[Name]> {
  const table = tableOf(tables, name);
  for await (const { run, spans } of table.scan(everythingIn(name), MAX_READ_AHEAD)) {
    yield slice(run, spans[1], spans[2]) as TableRuns[Name];
    await task.pace();
  }
}
