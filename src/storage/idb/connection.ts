/** Opening, creating and deleting a store's IndexedDB database. */
import { type DBSchema, deleteDB, type IDBPDatabase, openDB } from 'idb';
import { messageOf } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import { ignore } from '../../tasks/serial.js';
import { withDeadline } from '../../tasks/timers.js';
import { leaveTornJournal } from './workarounds/torn-journal.js';
import { CLAIM_KEY, NO_CLAIM, sealClaim } from '../records/claim.js';
import { firstHead, FORMAT_VERSION, HEAD_KEY, newerFormat, sealHead } from '../records/head.js';
import { deleteSideDatabase } from './side-databases.js';

/** A browser without Web Locks notes here who writes and who reads. */
export interface Lease {
  /** The checkpoint that a reader keeps; undefined for a writer. */
  readonly generation?: number;
  readonly expires: number;
}

export interface DatabaseSchema extends DBSchema {
  meta: { key: string; value: Uint8Array };
  pages: { key: number; value: Uint8Array };
  log: { key: number; value: Uint8Array };
  garbage: { key: number; value: Uint8Array };
  leases: { key: number; value: Lease };
}

export type Connection = IDBPDatabase<DatabaseSchema>;

/** Opening and deleting wait for other tabs, and a frozen one never answers. */
const BLOCKED_MS = 30_000;

export function databaseName(storeName: string): string {
  return `sixfold:${storeName}`;
}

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

function requireIndexedDb(): void {
  if (typeof indexedDB === 'undefined') throw new SixfoldError('STORAGE', 'IndexedDB is not available here.');
}

function blocked(action: string): SixfoldError {
  return new SixfoldError(
    'STORAGE',
    `${action} the store is blocked by another tab. Close that tab or wake it.`,
  );
}

/** Resolves to undefined where the database does not exist and `create` is false. Without `upgrade` it keeps its version. */
export async function connect(
  name: string,
  { create, upgrade }: { create: boolean; upgrade: boolean },
): Promise<Connection | undefined> {
  requireIndexedDb();
  let missing = false;
  const opening = openDB<DatabaseSchema>(name, upgrade ? FORMAT_VERSION : undefined, {
    upgrade(connection, from, _to, transaction) {
      transaction.done.catch(ignore);
      // Every format has the same object stores.
      if (from > 0) return;
      missing = !create;
      if (missing) return transaction.abort();
      const meta = connection.createObjectStore('meta');
      for (const store of ['pages', 'log', 'garbage'] as const) connection.createObjectStore(store);
      connection.createObjectStore('leases', { autoIncrement: true });
      meta.put(sealClaim(NO_CLAIM), CLAIM_KEY).catch(ignore);
      meta.put(sealHead(firstHead()), HEAD_KEY).catch(ignore);
    },
  });
  try {
    const connection = await withDeadline(opening, BLOCKED_MS, () => blocked('Opening'));
    if (connection.version > FORMAT_VERSION) throw newerFormat();
    return connection;
  } catch (error) {
    opening.then((late) => late.close(), ignore);
    if (missing) return undefined;
    throw error;
  }
}

export async function deleteDatabase(storeName: string): Promise<void> {
  try {
    requireIndexedDb();
    await withDeadline(deleteDB(databaseName(storeName)), BLOCKED_MS, () => blocked('Deleting'));
    await Promise.all([deleteSideDatabase('reserve', storeName), deleteSideDatabase('scratch', storeName)]);
    await leaveTornJournal(storeName);
  } catch (error) {
    throw storageError(error);
  }
}
