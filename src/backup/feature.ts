/** Writing a whole store as a backup, and replacing one with a backup. */
import type { Call } from '../engine/call.js';
import { withLatest } from '../engine/maintenance.js';
import { hasCode, SixfoldError } from '../errors/error.js';
import { ClientInput } from '../formats/engine/client-input.js';
import { inflate } from '../formats/input/unpack.js';
import type { Questions } from '../rpc/protocol.js';
import {
  type BackupPart,
  type Draft,
  notABackup,
  restoreBackup,
  storeExists,
  writeBackup,
} from '../storage/index.js';

/** How far a backup or a restore has come. */
export interface BackupProgress {
  /** How many bytes have been written or read. */
  readonly bytes: number;
  /** The size of a restore's input, where it is known. */
  readonly totalBytes?: number;
  /** How much of the work is done, from 0 to 1. */
  readonly fraction: number;
}

interface RestoreQuestions extends Questions {
  progress(progress: BackupProgress): void;
}

interface RestoreRequest {
  readonly replace: boolean;
  readonly totalBytes?: number;
  readonly reportsProgress: boolean;
}

/** Progress is reported in steps of at least this much. */
const PROGRESS_STEP = 1 / 64;

async function* backup({ session, task }: Call): AsyncGenerator<BackupPart, BackupPart> {
  const { state, release } = await session.retainLatest();
  try {
    return yield* writeBackup(state, session.storage.tuning, task);
  } finally {
    release();
  }
}

/** Resolves to whether it has restored the backup. */
async function restore(
  call: Call<RestoreQuestions>,
  { replace, totalBytes, reportsProgress }: RestoreRequest,
): Promise<boolean> {
  // An app that installs a prebuilt store asks at every start, and must not wait for the write lock each time.
  if (!replace && (await withLatest(call, storeExists))) return false;
  const input = new ClientInput(call);
  let reported = 0;
  function report(fraction: number, isLast = false): Promise<void> | undefined {
    if (!reportsProgress || (!isLast && (fraction === 1 || fraction < reported + PROGRESS_STEP))) return;
    return call.ask('progress', { bytes: input.bytes, totalBytes, fraction: (reported = fraction) });
  }
  async function work(draft: Draft): Promise<boolean> {
    if (!replace && storeExists(draft.base)) return false;
    const chunks = bytesOf(input);
    await restoreBackup(draft, chunks, report).finally(() => chunks.return(undefined));
    await report(1, true);
    return true;
  }
  // The backup has its derived tables, and those that it replaces may be damaged.
  return call.scope.write(call, false, work, { kind: 'restore', prepare: undefined });
}

async function* bytesOf(input: ClientInput): AsyncGenerator<Uint8Array> {
  try {
    for await (const chunk of (await inflate(input.chunks())).chunks) {
      if (typeof chunk === 'string') throw notABackup();
      yield chunk;
    }
  } catch (cause) {
    if (!hasCode(cause, 'SYNTAX')) throw cause;
    const problem =
      "The backup's gzip data is cut off or damaged. Nothing was changed. Download or copy it again.";
    throw new SixfoldError('CORRUPT', problem, { cause });
  }
}

export const reads = { backup };

export const writes = { restore };
