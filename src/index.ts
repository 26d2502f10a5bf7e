import { openThrough, type StoreOptions } from './store/open.js';
import type { Connect } from './rpc/link.js';
import { defaultWorkers } from './rpc/start-worker.js';
import { type Salvage, type SalvageOptions, salvageThrough } from './recovery/client.js';
import type { Input } from './formats/input/input.js';
import { type RestoreOptions, restoreThrough } from './store/restore.js';
import type { Store } from './store/store.js';
import { connectWorker } from './rpc/worker-link.js';

export * from './api.js';

function throughWorker(start: (() => Worker) | undefined): Connect {
  return (user) => connectWorker(start ? () => [start] : defaultWorkers, user);
}

/**
 * Opens the store of this name, and creates it if there is none. The engine runs in a worker, and under Node on the
 * calling thread. Open a store once, and share it throughout the app.
 *
 * @example
 * const diary = await openStore('diary', { durability: 'strict' });
 * await diary.insert(ex.monday, ex.weather, 'rain');
 * await diary.close();
 */
export function openStore(name: string, options?: StoreOptions): Promise<Store> {
  return openThrough(throughWorker(options?.worker), name, options);
}

/** Exports what is still readable of a damaged store, even one that does not open. It changes nothing. */
export function salvageStore(name: string, options?: SalvageOptions): Salvage {
  return salvageThrough(throughWorker(options?.worker), name, options);
}

/**
 * Makes a store of this name from a backup, all or nothing, and resolves to true. If the store exists and `replace` is
 * not set, it resolves to false and changes nothing.
 *
 * @example
 * console.log(await restoreStore('copy', store.backup())); // true
 */
export function restoreStore(name: string, input: Input, options?: RestoreOptions): Promise<boolean> {
  return restoreThrough(throughWorker(options?.worker), name, input, options);
}
