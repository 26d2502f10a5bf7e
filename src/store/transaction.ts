import { type Caller, TransactionCaller } from '../client/caller.js';
import { core } from '../client/operations.js';
import { describe } from '../errors/describe.js';
import { type ErrorEnvelope, openError } from '../errors/envelope.js';
import { SixfoldError } from '../errors/error.js';
import { Writer } from './writer.js';

/**
 * What `transaction` gives its callback. It has the methods of `Reader`, and `graph`, `load`, `update` and the other
 * methods of `Store` that insert or remove quads. It sees its own writes, and ends when the callback does.
 */
export type Transaction = Writer;

export async function runTransaction<T>(
  store: Caller,
  work: (tx: Transaction) => Promise<T> | T,
): Promise<T> {
  if (typeof work !== 'function') {
    throw new SixfoldError('INVALID_ARGUMENT', `transaction takes a function, not ${describe(work)}.`);
  }
  // The engine may roll it back while its callback waits for something that never comes.
  let ended!: (reason: ErrorEnvelope) => void;
  const rolledBack = new Promise<never>((_, reject) => (ended = (reason) => reject(openError(reason))));
  const cursor = store.cursor(core.write('transaction'), {}, { answers: { ended } });
  await cursor.next();
  const caller = new TransactionCaller(store, cursor.id);
  const run = async (): Promise<T> => {
    const result = await work(new Writer(caller));
    await caller.settle();
    return result;
  };
  let isCommitted = false;
  try {
    const result = await Promise.race([rolledBack, run()]);
    await cursor.next();
    isCommitted = true;
    return result;
  } finally {
    caller.end(isCommitted);
    await cursor.cancel();
  }
}
