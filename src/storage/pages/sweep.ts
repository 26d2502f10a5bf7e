/** Gives back the space of dead pages, folded log records and writes that never finished. */
import { ignore } from '../../tasks/serial.js';
import { unlessDamaged } from '../runs/bytes.js';
import { type Database, nativeStore, type ReadTransaction, type WriteTransaction } from '../idb/database.js';
import type { Locks } from '../locks/locks.js';
import type { PageCache } from './page-cache.js';
import { type Garbage, openGarbage } from '../records/garbage.js';
import { HEAD_KEY, openHead } from '../records/head.js';
import { abandonClaim, readClaim } from '../idb/checkpoints.js';

export async function readGarbage(
  transaction: ReadTransaction | WriteTransaction,
  range?: IDBKeyRange,
  open: (generation: number, record: unknown) => Garbage | undefined = openGarbage,
): Promise<Garbage[]> {
  const store = transaction.objectStore('garbage');
  const [generations, records] = await Promise.all([store.getAllKeys(range), store.getAll(range)]);
  return generations.flatMap((generation, at) => open(generation, records[at]) ?? []);
}

/** Deletes what no reader needs. Returns whether a reader keeps something that could otherwise go. */
export async function sweep(database: Database, cache: PageCache, locks: Locks): Promise<boolean> {
  const [headRecord, claim, listed] = await database.read(['meta', 'garbage'], (transaction) =>
    Promise.all([
      transaction.objectStore('meta').get(HEAD_KEY),
      readClaim(transaction),
      transaction.objectStore('garbage').getAllKeys(),
    ]),
  );
  // Closing a claim needs room, and the rest must go on without.
  if (claim.open && !(await locks.someoneWrites())) await abandonClaim(database, claim.number).catch(ignore);
  if (listed.length === 0) return false;

  // The head was read first: whoever pins after this look at the pins will read that head or a later one.
  const { generation } = openHead(headRecord);
  const oldestInUse = Math.min(generation, await locks.oldestPin());
  if (listed[0] <= oldestInUse) await deleteUpTo(database, cache, oldestInUse);
  return oldestInUse < generation;
}

function deleteUpTo(database: Database, cache: PageCache, generation: number): Promise<void> {
  return database.write(['pages', 'log', 'garbage'], async (transaction) => {
    const range = IDBKeyRange.upperBound(generation);
    // A damaged list must not hold up every later sweep. Its pages stay until a compaction.
    const lists = await readGarbage(transaction, range, (key, record) =>
      unlessDamaged(() => openGarbage(key, record)),
    );
    const store = nativeStore(transaction, 'pages');
    for (const { pages, below } of lists) {
      for (const page of pages) cache.delete(page);
      for (const stretch of stretchesOf(pages)) store.delete(stretch);
      if (below === 0) continue;
      cache.deleteBelow(below);
      store.delete(IDBKeyRange.upperBound(below, true));
    }
    nativeStore(transaction, 'log').delete(range);
    nativeStore(transaction, 'garbage').delete(range);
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
