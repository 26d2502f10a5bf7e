/** The names of a store's databases, and those beside its own. Of these only that of the saved writes holds data. */
import { ignore } from '../../tasks/serial.js';
import { withDeadline } from '../../tasks/timers.js';
import { abortOf, completionOf, resultOf } from './completion.js';

type Purpose = 'saved' | 'reserve' | 'scratch';

const FILLER = 'filler';

/** A frozen tab may block one of them, and nothing here is worth a long wait. */
export const BLOCKED_MS = 5_000;

export const databaseName = (storeName: string): string => `sixfold:${storeName}`;
export const nameOf = (purpose: Purpose, storeName: string): string => `sixfold-${purpose}:${storeName}`;
export const blocked = (): Error => new Error('Another tab blocks the database.');

/** Opens the database, or creates it, for as long as `work` runs. */
export async function withSideDatabase(
  purpose: Purpose,
  storeName: string,
  work: (database: IDBDatabase) => Promise<void> | void,
): Promise<void> {
  const request = indexedDB.open(nameOf(purpose, storeName), 1);
  request.onupgradeneeded = () => request.result.createObjectStore(FILLER);
  const done = resultOf(request).then(async (database) => {
    try {
      await work(database);
    } finally {
      database.close();
    }
  });
  return withDeadline(done, BLOCKED_MS, blocked);
}

/** Adds or deletes blocks until the reserve has this many. Each is saved by itself. */
export function resizeReserve(storeName: string, blocks: number, makeBlock: () => Uint8Array): Promise<void> {
  return withSideDatabase('reserve', storeName, async (database) => {
    const change = async (send: (filler: IDBObjectStore) => unknown): Promise<void> => {
      const transaction = database.transaction(FILLER, 'readwrite');
      send(transaction.objectStore(FILLER));
      if (!(await completionOf(transaction))) throw abortOf(transaction);
    };
    const present = await resultOf(database.transaction(FILLER).objectStore(FILLER).count());
    if (present > blocks) await change((filler) => filler.delete(IDBKeyRange.lowerBound(blocks)));
    for (let block = present; block < blocks; block++)
      await change((filler) => filler.put(makeBlock(), block));
  });
}

/** Never rejects. A deletion that is blocked goes ahead once it can. */
export function deleteSideDatabase(purpose: Purpose, storeName: string): Promise<void> {
  const deleted = resultOf(indexedDB.deleteDatabase(nameOf(purpose, storeName)));
  return withDeadline(deleted, BLOCKED_MS, blocked).then(ignore, ignore);
}
