import { BACKUP_RULES, type BackupOptions, restore } from '../backup/client.js';
import { hasCode, SixfoldError } from '../errors/error.js';
import { BOOLEAN, checkOptions, FUNCTION } from '../errors/options.js';
import { type Input, openInput } from '../formats/input/input.js';
import type { Connect } from '../rpc/link.js';
import type { Tuning } from '../storage/index.js';
import { internalsOf } from './internals.js';
import { openThrough } from './open.js';
import type { Store } from './store.js';

/** The options of `restoreStore`. */
export interface RestoreOptions extends BackupOptions {
  /** Overwrites a store of this name if there is one. */
  replace?: boolean;
  /** Starts `sixfold/worker`, as the option of `openStore` does. */
  worker?: () => Worker;
}

export async function restoreThrough(
  connect: Connect,
  name: string,
  input: Input,
  options: RestoreOptions = {},
  tuning?: Partial<Tuning>,
): Promise<boolean> {
  checkOptions('restoreStore', options, { replace: BOOLEAN, worker: FUNCTION, ...BACKUP_RULES });
  const source = openInput(input);
  let store: Store | undefined;
  try {
    // A store that is missing is not created until the backup is committed, so a failure can be tried again.
    store = await openThrough(connect, name, {}, tuning, 'to restore');
    return await restore(internalsOf(store)!.caller, source, options.replace ?? false, options);
  } catch (error) {
    if (store || !hasCode(error, 'CORRUPT')) throw error;
    throw new SixfoldError('CORRUPT', `${error.message} Call deleteStore() before restoring it.`);
  } finally {
    source.cancel();
    await store?.close();
  }
}
