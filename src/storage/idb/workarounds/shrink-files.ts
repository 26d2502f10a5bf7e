/**
 * Workaround: Chromium's LevelDB counts deleted records and replaced files against the quota until its next merge.
 * Merges are set off by writes, and a site over its quota cannot write. These steps need no quota, and do no harm in
 * other browsers. Remove when the oldest supported Chrome keeps every site's IndexedDB in SQLite.
 */
import { ignore } from '../../../tasks/serial.js';
import { sleep } from '../../../tasks/timers.js';
import { abortOf, completionOf, resultOf } from '../completion.js';
import type { Database } from '../database.js';
import { nameOf } from '../side-databases.js';
import { dismissConnections } from './dismiss.js';
import { flushJournal } from './torn-journal.js';
import { firstPageOf } from '../../records/claim.js';
import { readClaim } from '../checkpoints.js';

const LOOK_UPS = 1024;
/** A file of the usual 2 MiB is merged after 128 look-ups in vain. */
const LISTINGS = 160;
/** No page has a fraction in its number. */
const NO_PAGE = 0.5;

export interface Effort {
  /** The time left to each of two merges, whose end a page cannot see. */
  readonly waitMs: number;
  /** How many further rounds of look-ups fill the first wait. Many files need many: they share them, and merge in turn. */
  readonly rounds?: number;
  /** Chromium closes a site's files two seconds after its last connection, and tidies them when it opens them again. */
  readonly disconnects?: boolean;
}

/** Never rejects. */
export async function shrinkFiles(database: Database, storeName: string, effort: Effort): Promise<void> {
  const { waitMs, rounds = 0, disconnects = false } = effort;
  // This merge drops what the journal has deleted, but may leave the files that it replaced for the next.
  await flushJournal(storeName).catch(ignore);
  if (disconnects) await Promise.all([database.disconnect(), dismissConnections(nameOf('saved', storeName))]);
  await Promise.allSettled([keepLookingUp(database, rounds), sleep(waitMs)]);
  await Promise.allSettled([lookUpPages(database), listDatabases()]);
  await sleep(waitMs);
  await recount(database).catch(ignore);
}

async function keepLookingUp(database: Database, rounds: number): Promise<void> {
  for (let round = 0; round < rounds; round++) await lookUpPages(database);
}

/** A file that is searched in vain often enough is merged with the older one that was searched next. */
function lookUpPages(database: Database): Promise<void> {
  return database.read(['meta', 'pages'], async (transaction) => {
    const end = firstPageOf((await readClaim(transaction)).number + 1);
    const pages = transaction.objectStore('pages');
    for (let at = 0; at < LOOK_UPS; at++) pages.get(Math.floor((end * at) / LOOK_UPS) + NO_PAGE);
    if (!(await completionOf(transaction))) throw abortOf(transaction);
  });
}

/** The same where the older file holds only databases from before the store: a listing looks up each one's version. */
async function listDatabases(): Promise<void> {
  await Promise.all(Array.from({ length: LISTINGS }, () => indexedDB.databases()));
}

/** Chromium measures a site anew only after a write, for which deleting nothing will do. */
function recount(database: Database): Promise<void> {
  return database.write(['pages'], (transaction) =>
    resultOf(transaction.objectStore('pages').delete(NO_PAGE)),
  );
}
