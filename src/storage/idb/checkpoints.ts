/** The IndexedDB transactions that take a checkpoint from its claim to its commit. */
import { type Claim, CLAIM_KEY, firstPageOf, openClaim, sealClaim } from '../records/claim.js';
import { type Garbage, sealGarbage } from '../records/garbage.js';
import { type Head, HEAD_KEY, sealHead } from '../records/head.js';
import type { State } from '../wal/state.js';
import { type Database, readMeta } from './database.js';
import type { ReadTransaction, WriteTransaction } from './object-stores.js';
import { checkLatest, overtaken } from './log.js';

/** Pages to write and, where the record is undefined, to delete. */
export type PageWrites = ReadonlyMap<number, Uint8Array | undefined>;

export async function readClaim(transaction: ReadTransaction): Promise<Claim> {
  return openClaim(await readMeta(transaction, CLAIM_KEY));
}

async function checkClaim(transaction: ReadTransaction, claim: number): Promise<void> {
  const { number, open } = await readClaim(transaction);
  if (number !== claim || !open) throw overtaken();
}

/** Takes the next block of page numbers. A writer that still has one open loses it, and its pages. */
export function claimPages(database: Database, base: State): Promise<number> {
  return database.write(['meta', 'log', 'pages'], async (transaction) => {
    const [last] = await Promise.all([readClaim(transaction), checkLatest(transaction, base)]);
    if (last.open) transaction.objectStore('pages').delete(pagesOf(last.number));
    transaction.objectStore('meta').put(sealClaim({ number: last.number + 1, open: true }), CLAIM_KEY);
    database.io.recordsWritten++;
    return last.number + 1;
  });
}

/** Writes pages that nothing refers to yet. */
export function stagePages(database: Database, claim: number, writes: PageWrites): Promise<void> {
  return database.write(['meta', 'pages'], async (transaction) => {
    // The pages go out before the check is back, so IndexedDB works while this thread encodes the next ones.
    writePages(database, transaction, writes);
    await checkClaim(transaction, claim);
  });
}

/** Deletes the pages of a claim that is still open. */
export function abandonClaim(database: Database, claim: number): Promise<void> {
  return database.write(['meta', 'pages'], async (transaction) => {
    const { number, open } = await readClaim(transaction);
    if (number !== claim || !open) return;
    transaction.objectStore('pages').delete(pagesOf(claim));
    transaction.objectStore('meta').put(sealClaim({ number, open: false }), CLAIM_KEY);
  });
}

/** Like `abandonClaim`, but needs no quota, as it leaves the claim open. So only the claim's own writer may do it. */
export function emptyClaim(database: Database, claim: number): Promise<void> {
  return database.write(['meta', 'pages'], async (transaction) => {
    await checkClaim(transaction, claim);
    transaction.objectStore('pages').delete(pagesOf(claim));
  });
}

export interface Checkpoint {
  readonly claim: number;
  readonly lastWrites: PageWrites;
  readonly garbage: Garbage;
  readonly head: Head;
}

/** Switches the store to new trees, or throws `CONFLICT` if `base` is no longer the latest state. */
export function commitCheckpoint(database: Database, base: State, checkpoint: Checkpoint): Promise<void> {
  const { claim, lastWrites, garbage, head } = checkpoint;
  return database.write(['meta', 'log', 'pages', 'garbage'], async (transaction) => {
    await Promise.all([checkClaim(transaction, claim), checkLatest(transaction, base)]);
    // Workaround: one burst, the head last, since WebKit has committed the first half of a transaction when its
    // worker was ended. If only the head is lost that way, the claim's pages leak until a compaction, and no data is
    // harmed. Remove when `npm run test:browsers` passes without it on the oldest supported Safari.
    writePages(database, transaction, lastWrites);
    const lists = transaction.objectStore('garbage');
    // The list of a checkpoint that lost its head names pages in use, and must be gone before a sweep reaches it.
    lists.delete(IDBKeyRange.lowerBound(base.head.generation, true));
    lists.put(sealGarbage(head.generation, garbage), head.generation);
    const meta = transaction.objectStore('meta');
    meta.put(sealClaim({ number: claim, open: false }), CLAIM_KEY);
    meta.put(sealHead(head), HEAD_KEY);
    database.io.recordsWritten += 3;
  });
}

function writePages(database: Database, transaction: WriteTransaction, writes: PageWrites): void {
  const pages = transaction.objectStore('pages');
  for (const [page, record] of writes) {
    if (record) pages.put(record, page);
    else pages.delete(page);
    if (record) database.io.recordsWritten++;
  }
}

/** Throws `CONFLICT` if another writer has taken the claim away. */
export function confirmClaim(database: Database, claim: number): Promise<void> {
  return database.read(['meta'], (transaction) => checkClaim(transaction, claim));
}

function pagesOf(claim: number): IDBKeyRange {
  return IDBKeyRange.bound(firstPageOf(claim), firstPageOf(claim + 1), false, true);
}
