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

/** Opens the store of this name, creating it if need be. Its engine runs in a worker. */
export function openStore(name: string, options?: StoreOptions): Promise<Store> {
  return openThrough(throughWorker(options?.worker), name, options);
}

/** Exports what is still readable of a damaged store, even one that does not open. It changes nothing. */
export function salvageStore(name: string, options?: SalvageOptions): Salvage {
  return salvageThrough(throughWorker(options?.worker), name, options);
}

/** Makes a backup the store of this name, whole or not at all. Without `replace`, resolves to false if that exists. */
export function restoreStore(name: string, input: Input, options?: RestoreOptions): Promise<boolean> {
  return restoreThrough(throughWorker(options?.worker), name, input, options);
}
