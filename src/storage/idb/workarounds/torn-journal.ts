/**
 * Workaround for Chromium's own journal: the file in which its LevelDB keeps the latest writes of all of a site's
 * databases. Chromium 156.0.8078.149 erases a site after a torn journal, and 156.0.8078.159 does not. Remove
 * `leaveTornJournal` when the oldest supported Chrome is 157; `flushJournal` goes with `shrink-files.ts`.
 */
import { isChromium } from '../../../tasks/browsers.js';
import { ignore } from '../../../tasks/serial.js';
import { deleteSideDatabase, withSideDatabase } from '../side-databases.js';

/** Soon enough for a short visit, and late enough not to slow the app's start. */
const REPEAT_AFTER_MS = 1_000;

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
 * on to a new one. It asks twice, because LevelDB silently drops a flush that is queued together with a write: about
 * one in a thousand on a busy machine. Resolves after the first, and never rejects.
 */
export async function leaveTornJournal(storeName: string): Promise<void> {
  if (!isChromium()) return;
  await flushJournal(storeName).catch(ignore);
  setTimeout(() => void flushJournal(storeName).catch(ignore), REPEAT_AFTER_MS);
}

/**
 * Starts `leaveTornJournal` for a store that is about to be opened, and gives the function to await once it is open. A
 * site without databases waits until then: its first flush makes the file that later ones are merged into when the
 * quota is exceeded, and only look-ups in a database that this file holds can prompt that. Such a site is flushed only
 * once: it has written nothing to tear, and a flush during its first load makes later flushes slower. Nothing here rejects.
 */
export function leaveTornJournalOnOpen(storeName: string): () => Promise<void> {
  const waits = hasNoDatabase().catch(() => false);
  void waits.then((isWaiting) => (isWaiting ? undefined : leaveTornJournal(storeName)));
  return async () => ((await waits) ? flushJournal(storeName).catch(ignore) : undefined);
}

async function hasNoDatabase(): Promise<boolean> {
  return isChromium() && (await indexedDB.databases()).length === 0;
}
