import type { Task } from '../../tasks/task.js';
import { leafOf, writeNode } from '../btree/node.js';
import { withoutUnusedTerms } from '../dictionary/drop-unused.js';
import { concat, slice } from '../runs/run.js';
import { scanAll } from '../tables/scan-all.js';
import { type AnyRun, TABLE_NAMES } from '../tables/schema.js';
import type { Tuning } from '../tuning.js';
import type { State } from '../wal/state.js';
import { FrameWriter } from './frames.js';
import { BACKUP_VERSION, type BackupHeader, entriesOf } from './header.js';

export interface BackupPart {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** How much of the backup is done with this part, from 0 to 1. */
  readonly fraction: number;
}

/** A state as a backup: the header, and each table as full leaves. Precondition: the state is retained. */
export async function* writeBackup(
  state: State,
  tuning: Tuning,
  task: Task,
): AsyncGenerator<BackupPart, BackupPart> {
  // The text of what the user has removed must not travel with the backup.
  const tables = await withoutUnusedTerms(state.tables, task);
  const names = TABLE_NAMES.filter((name) => tables[name].size > 0);
  const header: BackupHeader = {
    version: BACKUP_VERSION,
    format: tables.format,
    nextSerials: state.nextSerials,
    tables: names.map((name) => [name, tables[name].size]),
  };
  const frames = new FrameWriter();
  frames.frame((writer) => writer.text(JSON.stringify(header)));
  let written = 0;
  for (const name of names) {
    for await (const run of repacked(scanAll(tables, name, task), tuning.leafWeight)) {
      if (frames.length >= tuning.stageBytes)
        yield { bytes: frames.take(), fraction: written / entriesOf(header) };
      frames.frame((writer) => {
        run.keyAt(0).write(writer);
        writeNode(writer, leafOf(run));
      });
      written += run.length;
    }
  }
  return { bytes: frames.take(), fraction: 1 };
}

/** The entries in runs of at most this weight, or of one entry. */
async function* repacked(runs: AsyncIterable<AnyRun>, leafWeight: number): AsyncGenerator<AnyRun> {
  let held: AnyRun[] = [];
  let weight = 0;
  for await (const run of runs) {
    let from = 0;
    for (let at = 0; at < run.length; at++) {
      const more = run.weigh(at, at + 1);
      if (weight > 0 && weight + more > leafWeight) {
        yield concat(run.type, [...held, slice(run, from, at)]);
        [held, weight, from] = [[], 0, at];
      }
      weight += more;
    }
    held.push(slice(run, from, run.length));
  }
  if (weight > 0) yield concat(held[0].type, held);
}
