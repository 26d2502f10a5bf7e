import type { LogEntry } from '../records/log-entry.js';
import type { State } from '../wal/state.js';
import { type Checkpoint, claimPages, commitCheckpoint, type PageWrites, stagePages } from './checkpoints.js';
import type { Database } from './database.js';
import { appendToLog } from './log.js';

/** Everything that one commit writes to IndexedDB. Quota recovery wraps this, and the commit knows nothing of it. */
export interface CommitWrites {
  appendToLog(entry: LogEntry): Promise<void>;
  claimPages(): Promise<number>;
  stagePages(claim: number, batch: PageWrites): Promise<void>;
  /** Stages the batches that failed, the first of them with `error`, or else throws. */
  stageAgain(claim: number, batches: readonly PageWrites[], error: unknown): Promise<void>;
  commitCheckpoint(checkpoint: Checkpoint): Promise<void>;
}

/** The writes of a commit on top of `base`. Each is tried once. */
export function commitWrites(database: Database, base: State): CommitWrites {
  return {
    appendToLog: (entry) => appendToLog(database, base, entry),
    claimPages: () => claimPages(database, base),
    stagePages: (claim, batch) => stagePages(database, claim, batch),
    stageAgain: (_claim, _batches, error) => Promise.reject(error),
    commitCheckpoint: (checkpoint) => commitCheckpoint(database, base, checkpoint),
  };
}
