/** Gives back the space of dead pages, of log records before a checkpoint, and of writes that never finished. */
import { ignore } from '../../tasks/serial.js';
import { abandonClaim } from '../idb/checkpoints.js';
import type { Database } from '../idb/database.js';
import { deleteGarbage, surveyGarbage } from '../idb/garbage.js';
import type { Locks } from '../locks/locks.js';
import { openHead } from '../records/head.js';
import type { PageCache } from './page-cache.js';

/** Deletes what no reader needs. Returns whether a reader keeps something that could otherwise go. */
export async function sweep(database: Database, cache: PageCache, locks: Locks): Promise<boolean> {
  const { headRecord, claim, listed } = await surveyGarbage(database);
  // Closing a claim needs quota, and the rest must go on without.
  if (claim.open && !(await locks.someoneWrites())) await abandonClaim(database, claim.number).catch(ignore);
  if (listed.length === 0) return false;

  // The head was read first: whoever pins after this look at the pins will read that head or a later one.
  const { generation } = openHead(headRecord);
  const oldestInUse = Math.min(generation, await locks.oldestPin());
  if (listed[0] <= oldestInUse) {
    await deleteGarbage(database, oldestInUse, ({ pages, below }) => {
      for (const page of pages) cache.delete(page);
      if (below > 0) cache.deleteBelow(below);
    });
  }
  return oldestInUse < generation;
}
