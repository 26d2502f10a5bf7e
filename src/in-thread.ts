import { openThrough, type StoreOptions } from './store/open.js';
import { type Salvage, type SalvageOptions, salvageThrough } from './recovery/client.js';
import type { Store } from './store/store.js';
import { connectInThread } from './features/thread-link.js';

export * from './api.js';

/** Opens the store of this name, creating it if need be. Its engine runs on the calling thread. */
export function openStore(name: string, options?: StoreOptions): Promise<Store> {
  return openThrough(connectInThread, name, options);
}

/** Exports what is still readable of a damaged store, even one that does not open. It changes nothing. */
export function salvageStore(name: string, options?: SalvageOptions): Salvage {
  return salvageThrough(connectInThread, name, options);
}
