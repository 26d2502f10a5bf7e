/** The records as they are, for checking and salvaging a store. */
import { type Claim, firstPageOf } from '../records/claim.js';
import type { Garbage } from '../records/garbage.js';
import { type Head, HEAD_KEY, openHead } from '../records/head.js';
import { readClaim } from './checkpoints.js';
import { resultOf } from './completion.js';
import { type Database, readMeta, readRecords } from './database.js';
import { readGarbage } from './garbage.js';

const KEYS_AT_A_TIME = 4096;

/** The log's records from one position to another, both included, by position. */
export function readLogRecords(
  database: Database,
  from: number,
  to: number,
): Promise<Map<number, Uint8Array>> {
  return database.read(['log'], (transaction) =>
    readRecords(transaction, 'log', IDBKeyRange.bound(from, to)),
  );
}

/** Every record that tells where the pages of a revision are, unchecked. */
export function readRootRecords(
  database: Database,
): Promise<[head: unknown, log: Map<number, Uint8Array>, garbage: Map<number, Uint8Array>]> {
  return database.read(['meta', 'log', 'garbage'], (transaction) =>
    Promise.all([
      readMeta(transaction, HEAD_KEY),
      readRecords(transaction, 'log'),
      readRecords(transaction, 'garbage'),
    ]),
  );
}

/** Who owns which pages, at one moment. */
interface Ownership {
  readonly head: Head;
  readonly claim: Claim;
  readonly lists: readonly Garbage[];
  /** How many pages are stored beyond the latest claim. */
  readonly unclaimed: number;
}

/** With the garbage lists up to the checkpoint `generation`. */
export function readOwnership(database: Database, generation: number): Promise<Ownership> {
  return database.read(['meta', 'garbage', 'pages'], async (transaction) => {
    const claim = await readClaim(transaction);
    const beyond = IDBKeyRange.lowerBound(firstPageOf(claim.number + 1));
    return {
      claim,
      head: openHead(await readMeta(transaction, HEAD_KEY)),
      lists: await readGarbage(transaction, IDBKeyRange.upperBound(generation)),
      unclaimed: await resultOf(transaction.objectStore('pages').count(beyond)),
    };
  });
}

/** The numbers of the stored pages below `end`, in order. */
export async function* storedPages(database: Database, end: number): AsyncGenerator<number[]> {
  for (let from = 0; from < end;) {
    const range = IDBKeyRange.bound(from, end, false, true);
    const pages = await database.read(['pages'], (transaction) =>
      resultOf(transaction.objectStore('pages').getAllKeys(range, KEYS_AT_A_TIME)),
    );
    yield pages;
    from = pages.length < KEYS_AT_A_TIME ? end : pages.at(-1)! + 1;
  }
}
