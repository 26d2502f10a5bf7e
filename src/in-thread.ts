import { openThrough, type StoreOptions } from './store/open.js';
import { type Salvage, type SalvageOptions, salvageThrough } from './recovery/client.js';
import type { Input } from './formats/input/input.js';
import { type RestoreOptions, restoreThrough } from './store/restore.js';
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

/** Makes a backup the store of this name, whole or not at all. Without `replace`, resolves to false if that exists. */
export function restoreStore(name: string, input: Input, options?: RestoreOptions): Promise<boolean> {
  return restoreThrough(connectInThread, name, input, options);
}
