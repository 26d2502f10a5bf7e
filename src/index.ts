import { openThrough, type StoreOptions } from './store/open.js';
import { startWorker } from './rpc/start-worker.js';
import { type Salvage, type SalvageOptions, salvageThrough } from './recovery/client.js';
import type { Store } from './store/store.js';
import { connectWorker } from './rpc/worker-link.js';

export * from './api.js';

/** Opens the store of this name, creating it if need be. Its engine runs in a worker. */
export function openStore(name: string, options?: StoreOptions): Promise<Store> {
  return openThrough((user) => connectWorker(options?.worker ?? startWorker, user), name, options);
}

/** Exports what is still readable of a damaged store, even one that does not open. It changes nothing. */
export function salvageStore(name: string, options?: SalvageOptions): Salvage {
  return salvageThrough((user) => connectWorker(options?.worker ?? startWorker, user), name, options);
}
