/** What IndexedDB's failures become for the app. */
import { messageOf } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import { withDeadline } from '../../tasks/timers.js';
import { newerFormat } from '../records/head.js';

const BLOCKED_MS = 30_000;

export function errorName(error: unknown): string | undefined {
  return (error as { name?: string } | null)?.name;
}

export function storageError(error: unknown): SixfoldError {
  if (error instanceof SixfoldError) return error;
  const name = errorName(error);
  if (name === 'VersionError') return newerFormat();
  if (name === 'QuotaExceededError') {
    return new SixfoldError(
      'QUOTA',
      "This site has exceeded the browser's storage quota. Nothing was changed.",
      {
        cause: error,
      },
    );
  }
  return new SixfoldError('STORAGE', `IndexedDB failed with ${name}: ${messageOf(error)}`, { cause: error });
}

export function requireIndexedDb(): void {
  if (typeof indexedDB === 'undefined') throw new SixfoldError('STORAGE', 'IndexedDB is not available here.');
}

/** Opening and deleting wait for other tabs, and a frozen one never answers. */
export function unlessBlocked<T>(action: 'Opening' | 'Deleting', done: Promise<T>): Promise<T> {
  const problem = `${action} the store is blocked by another tab. Close that tab or wake it.`;
  return withDeadline(done, BLOCKED_MS, () => new SixfoldError('STORAGE', problem));
}
