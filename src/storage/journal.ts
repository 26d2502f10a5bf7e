/** Chromium's own journal: the file in which its LevelDB keeps the latest writes of all of a site's databases. */
import { ignore } from '../tasks/serial.js';
import { deleteSideDatabase, withSideDatabase } from './room/side-databases.js';

/** Makes Chromium save what its journal holds and start a new one, as it does whenever a database is deleted. */
export async function flushJournal(storeName: string): Promise<void> {
  await withSideDatabase('scratch', storeName, ignore).finally(() =>
    deleteSideDatabase('scratch', storeName),
  );
}

/**
 * A browser that is killed may leave half a record at the end of the journal. Some builds of Chromium read up to it and
 * then append behind it, even if the site only reads. At the start after that they find a damaged record in mid-file,
 * and erase all of the site's databases. Nothing tells a page that the journal is torn, so every visit to a store moves
 * on to a new one. Never rejects.
 */
export async function leaveTornJournal(storeName: string): Promise<void> {
  // With this property Chromium, and no other browser, reports such an erasure.
  const isChromium = 'dataLoss' in (globalThis.IDBVersionChangeEvent?.prototype ?? {});
  if (isChromium) await flushJournal(storeName).catch(ignore);
}
