import { resultOf } from './completion.js';
import { requireIndexedDb, storageError, unlessBlocked } from './errors.js';
import { databaseName, deleteSideDatabase } from './side-databases.js';
import { listStashed } from './workarounds/pagehide-stash.js';
import { leaveTornJournal } from './workarounds/torn-journal.js';

/** Deletes a store's database, and all that it keeps beside it. */
export async function deleteDatabase(storeName: string): Promise<void> {
  try {
    requireIndexedDb();
    await unlessBlocked('Deleting', resultOf(indexedDB.deleteDatabase(databaseName(storeName))));
    listStashed(storeName).forEach(({ forget }) => forget());
    await Promise.all(
      (['saved', 'reserve', 'scratch'] as const).map((purpose) => deleteSideDatabase(purpose, storeName)),
    );
    await leaveTornJournal(storeName);
  } catch (error) {
    throw storageError(error);
  }
}
