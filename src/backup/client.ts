import type { Caller } from '../client/caller.js';
import { readCursor } from '../client/read-cursor.js';
import { checkOptions, FUNCTION, SIGNAL } from '../errors/options.js';
import { piecesOf } from '../formats/client/pieces.js';
import type { OpenInput } from '../formats/input/input.js';
import { toByteStream } from '../formats/output/byte-stream.js';
import { operationsOf } from '../rpc/operations.js';
import type { BackupProgress } from './feature.js';

const backups = operationsOf<typeof import('./feature.js')>('backup');

/** The options of `backup`. */
export interface BackupOptions {
  /** Is called as the work goes on. */
  onProgress?: (progress: BackupProgress) => void;
  /** Cancels the work with `ABORTED`, unless a restore has committed by then. */
  signal?: AbortSignal;
}

export const BACKUP_RULES = { onProgress: FUNCTION, signal: SIGNAL };

export function backup(caller: Caller, options: BackupOptions = {}): ReadableStream<Uint8Array<ArrayBuffer>> {
  let total = 0;
  const parts = readCursor(
    () => {
      checkOptions('backup', options, BACKUP_RULES);
      return caller.cursor(backups.read('backup'), {}, { signal: options.signal });
    },
    ({ bytes, fraction }) => {
      options.onProgress?.({ bytes: (total += bytes.length), fraction });
      return bytes;
    },
  );
  return toByteStream(parts);
}

export function restore(
  caller: Caller,
  source: OpenInput,
  replace: boolean,
  { onProgress, signal }: BackupOptions,
): Promise<boolean> {
  const answers = {
    input: piecesOf(source),
    progress: (progress: BackupProgress) => void onProgress!(progress),
  };
  const request = { replace, totalBytes: source.totalBytes, reportsProgress: onProgress !== undefined };
  return caller.call(backups.write('restore'), request, { signal, answers });
}
