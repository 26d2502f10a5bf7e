/** The records of the leases that stand in for Web Locks. */
import { resultOf } from './completion.js';
import type { Database } from './database.js';
import type { Lease } from './object-stores.js';

export interface KeyedLease extends Lease {
  readonly key: number;
}

/** Resolves to its key, which is higher than all earlier ones. */
export function addLease(database: Database, lease: () => Lease): Promise<number> {
  return database.write(['leases'], (transaction) =>
    resultOf(transaction.objectStore('leases').add(lease())),
  );
}

/** Resolves to false, and writes nothing, if another connection has deleted it. */
export function renewLease(database: Database, key: number, lease: () => Lease): Promise<boolean> {
  return database.write(['leases'], async (transaction) => {
    const store = transaction.objectStore('leases');
    if ((await resultOf(store.count(key))) === 0) return false;
    await resultOf(store.put(lease(), key));
    return true;
  });
}

export function deleteLease(database: Database, key: number): Promise<void> {
  return database.write(['leases'], (transaction) => resultOf(transaction.objectStore('leases').delete(key)));
}

/** Deletes the leases that have ended, and resolves to the others in order of key. */
export function pruneLeases(
  database: Database,
  hasEnded: (lease: KeyedLease) => boolean,
): Promise<KeyedLease[]> {
  return database.write(['leases'], async (transaction) => {
    const store = transaction.objectStore('leases');
    const [keys, leases] = await Promise.all([resultOf(store.getAllKeys()), resultOf(store.getAll())]);
    const all = leases.map((lease, at) => ({ ...lease, key: keys[at] }));
    const ended = all.filter(hasEnded);
    await Promise.all(ended.map(({ key }) => resultOf(store.delete(key))));
    return all.filter((lease) => !ended.includes(lease));
  });
}
