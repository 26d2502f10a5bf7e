/** The databases beside a store's own. They hold no data, and may be deleted at any time. */
import { deleteDB, type IDBPDatabase, openDB } from 'idb';
import { ignore } from '../../tasks/serial.js';
import { withDeadline } from '../../tasks/timers.js';

type Purpose = 'reserve' | 'scratch';

const FILLER = 'filler';

/** A frozen tab may block one of them, and nothing here is worth a long wait. */
const BLOCKED_MS = 5_000;

const nameOf = (purpose: Purpose, storeName: string): string => `sixfold-${purpose}:${storeName}`;
const blocked = (): Error => new Error('Another tab blocks the database.');

/** Opens the database, or creates it, for as long as `work` runs. */
export function withSideDatabase(
  purpose: Purpose,
  storeName: string,
  work: (database: IDBPDatabase) => Promise<void> | void,
): Promise<void> {
  const opening = openDB(nameOf(purpose, storeName), 1, {
    upgrade(database, _from, _to, transaction) {
      transaction.done.catch(ignore);
      database.createObjectStore(FILLER);
    },
  });
  const done = opening.then(async (database) => {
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
    const present = await database.count(FILLER);
    if (present > blocks) await database.delete(FILLER, IDBKeyRange.lowerBound(blocks));
    for (let block = present; block < blocks; block++) {
      const transaction = database.transaction(FILLER, 'readwrite');
      transaction.done.catch(ignore);
      try {
        await transaction.store.put(makeBlock(), block);
        await transaction.done;
      } catch (error) {
        throw transaction.error ?? error;
      }
    }
  });
}

/** Never rejects. A deletion that is blocked goes ahead once it can. */
export function deleteSideDatabase(purpose: Purpose, storeName: string): Promise<void> {
  return withDeadline(deleteDB(nameOf(purpose, storeName)), BLOCKED_MS, blocked).catch(ignore);
}
