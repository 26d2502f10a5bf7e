/** Opening and creating a store's IndexedDB database. */
import { type DBSchema, type IDBPDatabase, openDB } from 'idb';
import { ignore } from '../../tasks/serial.js';
import { CLAIM_KEY, NO_CLAIM, sealClaim } from '../records/claim.js';
import { firstHead, FORMAT_VERSION, HEAD_KEY, newerFormat, sealHead } from '../records/head.js';
import { requireIndexedDb, unlessBlocked } from './errors.js';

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

/** Resolves to undefined where the database does not exist and `create` is false. Without `upgrade` it keeps its version. */
export async function connect(
  name: string,
  { create, upgrade, isPlaceholder }: { create: boolean; upgrade: boolean; isPlaceholder: boolean },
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
      meta.put(sealHead(firstHead(isPlaceholder || undefined)), HEAD_KEY).catch(ignore);
    },
  });
  try {
    const connection = await unlessBlocked('Opening', opening);
    if (connection.version > FORMAT_VERSION) throw newerFormat();
    return connection;
  } catch (error) {
    opening.then((late) => late.close(), ignore);
    if (missing) return undefined;
    throw error;
  }
}
