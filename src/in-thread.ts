import { openThrough, type StoreOptions } from './client/open.js';
import type { Store } from './client/store.js';
import { connectInThread } from './client/thread-link.js';

export * from './api.js';

/** Opens the store of this name, creating it if need be. Its engine runs on the calling thread. */
export function openStore(name: string, options?: StoreOptions): Promise<Store> {
  return openThrough(connectInThread, name, options);
}
