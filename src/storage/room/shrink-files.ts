import { type Database, nativeStore } from '../database.js';
import { flushJournal } from '../journal.js';
import { firstPageOf } from '../records/claim.js';
import { readClaim } from '../staging.js';

const LOOK_UPS = 1024;

/**
 * Prompts the browser to drop deleted records from its files. Chromium's LevelDB counts them against the quota until
 * it merges those files, which is otherwise set off by writes, and a full site cannot write. Two things that need no
 * room set it off too: flushing the journal, and look-ups that search a file in vain.
 */
export async function shrinkFiles(database: Database, storeName: string): Promise<void> {
  await flushJournal(storeName);
  await database.read(['meta', 'pages'], async (transaction) => {
    const end = firstPageOf((await readClaim(transaction)).number + 1);
    const pages = nativeStore(transaction, 'pages');
    // No page has a fraction in its number.
    for (let at = 0; at < LOOK_UPS; at++) pages.get(Math.floor((end * at) / LOOK_UPS) + 0.5);
    await transaction.done;
  });
}
