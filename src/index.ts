import { openThrough, type StoreOptions } from './client/open.js';
import type { Store } from './client/store.js';
import { connectWorker } from './client/worker-link.js';

export * from './api.js';

function startWorker(): Worker {
  // Bundlers find the worker only if it is started in exactly this form.
  return new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
}

/** Opens the store of this name, creating it if need be. Its engine runs in a worker. */
export function openStore(name: string, options?: StoreOptions): Promise<Store> {
  return openThrough((user) => connectWorker(options?.worker ?? startWorker, user), name, options);
}
