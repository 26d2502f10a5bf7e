import type { Database } from './database.js';
import type { ReadTransaction } from './object-stores.js';

type OnRecord = (at: number, record: Uint8Array | undefined) => void;

/**
 * The records of some pages; undefined for each that is missing. `onRecord` hears of each but the last while the others
 * are still on their way, and must not throw. Precondition: there is at least one.
 */
export async function readPageRecords(
  database: Database,
  pages: readonly number[],
  onRecord: OnRecord,
): Promise<(Uint8Array | undefined)[]> {
  const records = await database.read(['pages'], (transaction) => getAll(transaction, pages, onRecord));
  database.io.pagesRead += pages.length;
  return records;
}

function getAll(
  transaction: ReadTransaction,
  pages: readonly number[],
  onRecord: OnRecord,
): Promise<(Uint8Array | undefined)[]> {
  return new Promise((resolve, reject) => {
    const store = transaction.objectStore('pages');
    const requests = pages.map((page) => store.get(page));
    requests.forEach((request, at) => (request.onsuccess = () => onRecord(at, request.result)));
    // Requests finish in order, and one that fails aborts the transaction.
    requests.at(-1)!.onsuccess = () => resolve(requests.map((request) => request.result));
    transaction.onabort = () => reject(transaction.error ?? requests.at(-1)!.error);
  });
}
