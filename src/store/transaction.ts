import { type Caller, TransactionCaller } from '../client/caller.js';
import { core } from '../client/operations.js';
import { describe } from '../errors/describe.js';
import { SixfoldError } from '../errors/error.js';
import { Writer } from './writer.js';

/** Reads and writes that see each other, and are committed together. It ends when its callback does. */
export type Transaction = Writer;

export async function runTransaction<T>(
  store: Caller,
  work: (tx: Transaction) => Promise<T> | T,
): Promise<T> {
  if (typeof work !== 'function') {
    throw new SixfoldError('INVALID_ARGUMENT', `transaction takes a function, not ${describe(work)}.`);
  }
  const cursor = store.cursor(core.write('transaction'), {});
  await cursor.next();
  const caller = new TransactionCaller(store, cursor.id);
  try {
    store.noteResumedTransaction();
    const result = await work(new Writer(caller));
    await caller.settle();
    await cursor.next();
    return result;
  } finally {
    caller.end();
    await cursor.cancel();
  }
}
