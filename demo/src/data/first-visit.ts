import type { Store } from 'sixfold';
import type { Loader } from './loader.js';

/** Gives a new store schema.org, and any store its text index. */
export async function prepareStore(store: Store, loader: Loader): Promise<void> {
  // A store that the user has emptied has a later revision, and so stays empty.
  if ((await store.stats()).revision === 0) await loader.loadSchema();
  await store.createTextIndex();
}
