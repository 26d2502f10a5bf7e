import { SixfoldError } from '../errors/error.js';
import { ignore } from '../tasks/serial.js';
import type { Call } from '../engine/call.js';

/**
 * A stream of one step. Until it is cancelled, its id names a scope that shows what the call's own scope showed at
 * that step. Unlike a snapshot, it can be taken of a transaction, and then ends with it.
 */
async function* pin(call: Call): AsyncGenerator<void, void> {
  const { id, session, scope, task } = call;
  const { tables, release } = await call.view();
  session.scopes.set(id, {
    async view(reader) {
      task.check();
      // A transaction has to know its readers, to stop them when it ends.
      return { ...(await scope.view(reader)), tables };
    },
    write: () => Promise.reject(new SixfoldError('INTERNAL', 'A pinned scope was written to.')),
    setIdle: ignore,
  });
  try {
    yield;
  } finally {
    session.scopes.delete(id);
    release();
  }
}

export const reads = { pin };
