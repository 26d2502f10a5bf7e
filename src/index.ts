import { openThrough, type StoreOptions } from './store/open.js';
import type { Connect } from './rpc/link.js';
import { defaultWorkers } from './rpc/start-worker.js';
import { type Salvage, type SalvageOptions, salvageThrough } from './recovery/client.js';
import type { Store } from './store/store.js';
import { connectWorker } from './rpc/worker-link.js';

export * from './api.js';

function throughWorker(start: (() => Worker) | undefined): Connect {
  return (user) => connectWorker(start ? () => [start] : defaultWorkers, user);
}

/** Opens the store of this name, creating it if need be. Its engine runs in a worker. */
export function openStore(name: string, options?: StoreOptions): Promise<Store> {
  return openThrough(throughWorker(options?.worker), name, options);
}

/** Exports what is still readable of a damaged store, even one that does not open. It changes nothing. */
export function salvageStore(name: string, options?: SalvageOptions): Salvage {
  return salvageThrough(throughWorker(options?.worker), name, options);
}
