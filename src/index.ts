import { openThrough, type StoreOptions } from './client/open.js';
import { startWorker } from './client/start-worker.js';
import { type Salvage, type SalvageOptions, salvageThrough } from './client/salvage.js';
import type { Store } from './client/store.js';
import { connectWorker } from './client/worker-link.js';

export * from './api.js';

/** Opens the store of this name, creating it if need be. Its engine runs in a worker. */
export function openStore(name: string, options?: StoreOptions): Promise<Store> {
  return openThrough((user) => connectWorker(options?.worker ?? startWorker, user), name, options);
}

/** Exports what is still readable of a damaged store, even one that does not open. It changes nothing. */
export function salvageStore(name: string, options?: SalvageOptions): Salvage {
  return salvageThrough((user) => connectWorker(options?.worker ?? startWorker, user), name, options);
}
