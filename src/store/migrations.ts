import type { Caller } from '../client/caller.js';
import { core } from '../client/operations.js';
import { hasCode, SixfoldError } from '../errors/error.js';
import type { OptionRule } from '../errors/options.js';
import { internalsOf } from './internals.js';
import { runTransaction, type Transaction } from './transaction.js';

/** Brings a store's data from one version of the app to the next. */
export type Migration = (tx: Transaction) => unknown;

export const MIGRATIONS: OptionRule = {
  expected: 'an array of functions',
  accepts: (value) => Array.isArray(value) && [...value].every((item) => typeof item === 'function'),
};

/** How often a migration is tried when other tabs take the write lock from it. */
const ATTEMPTS = 3;

/** Runs the migrations that the store has not had, each in a transaction that also counts it. */
export async function migrate(store: Caller, migrations: readonly Migration[]): Promise<void> {
  async function runNext(tx: Transaction): Promise<number> {
    const { caller } = internalsOf(tx)!;
    // Another tab may have run some while this one waited for the write lock.
    const count = await caller.call(core.read('migrationCount'), {});
    if (count >= migrations.length) return count;
    await caller.call(core.write('setMigrationCount'), { count: count + 1 });
    await migrations[count](tx);
    return count + 1;
  }

  let count = await store.call(core.read('migrationCount'), {});
  for (let conflicts = 0; count < migrations.length;) {
    try {
      count = await runTransaction(store, runNext);
    } catch (error) {
      if (!hasCode(error, 'CONFLICT') || ++conflicts === ATTEMPTS) throw error;
    }
  }
  if (count === migrations.length) return;
  throw new SixfoldError(
    'FORMAT_VERSION',
    `A newer version of the app has run ${count} migrations on this store, and this one has only ${migrations.length}. ` +
      'The store was left untouched. Reload to get that version, and never remove a migration from the list.',
  );
}
