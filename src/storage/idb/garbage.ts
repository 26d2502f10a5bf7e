/** Reading the garbage lists, and deleting what they name. */
import { type Claim, CLAIM_KEY, openClaim } from '../records/claim.js';
import { type Garbage, openGarbage } from '../records/garbage.js';
import { HEAD_KEY } from '../records/head.js';
import { unlessDamaged } from '../runs/bytes.js';
import { resultOf } from './completion.js';
import { type Database, readMeta, readRecords } from './database.js';
import type { ReadTransaction } from './object-stores.js';

export async function readGarbage(
  transaction: ReadTransaction,
  range?: IDBKeyRange,
  open: (generation: number, record: unknown) => Garbage | undefined = openGarbage,
): Promise<Garbage[]> {
  const records = await readRecords(transaction, 'garbage', range);
  return [...records].flatMap(([generation, record]) => open(generation, record) ?? []);
}

/** What a sweep may find to do. `listed` has the generations of the garbage lists, oldest first. */
export async function surveyGarbage(
  database: Database,
): Promise<{ headRecord: unknown; claim: Claim; listed: number[] }> {
  const [headRecord, claim, listed] = await database.read(['meta', 'garbage'], (transaction) =>
    Promise.all([
      readMeta(transaction, HEAD_KEY),
      readMeta(transaction, CLAIM_KEY).then(openClaim),
      resultOf(transaction.objectStore('garbage').getAllKeys()),
    ]),
  );
  return { headRecord, claim, listed };
}

/** Deletes the log records and the garbage up to a checkpoint. `onList` hears of each list before its pages go. */
export function deleteGarbage(
  database: Database,
  generation: number,
  onList: (list: Garbage) => void,
): Promise<void> {
  return database.write(['pages', 'log', 'garbage'], async (transaction) => {
    const range = IDBKeyRange.upperBound(generation);
    // A damaged list must not hold up every later sweep. Its pages stay until a compaction.
    const lists = await readGarbage(transaction, range, (key, record) =>
      unlessDamaged(() => openGarbage(key, record)),
    );
    const store = transaction.objectStore('pages');
    for (const list of lists) {
      onList(list);
      for (const stretch of stretchesOf(list.pages)) store.delete(stretch);
      if (list.below > 0) store.delete(IDBKeyRange.upperBound(list.below, true));
    }
    transaction.objectStore('log').delete(range);
    transaction.objectStore('garbage').delete(range);
  });
}

/** IndexedDB charges by the request, so neighbours are deleted together. */
function* stretchesOf(pages: readonly number[]): Generator<IDBKeyRange> {
  const sorted = Float64Array.from(pages).sort();
  for (let from = 0, to = 1; from < sorted.length; from = to++) {
    while (sorted[to] === sorted[to - 1] + 1) to++;
    yield IDBKeyRange.bound(sorted[from], sorted[to - 1]);
  }
}
