/** Opening the demo's store, and replacing it from a backup. */
import { deleteStore, openStore, type RestoreOptions, restoreStore, type Store } from 'sixfold';
import { MIGRATIONS } from '../notes/migrations.js';

const NAME = 'knowledge-base';

/** A generator, so that nothing is requested once the store exists. */
async function* downloadFirstStore(): AsyncGenerator<Uint8Array> {
  const response = await fetch('first.sixfold').catch(() => undefined);
  if (!response?.ok) throw new Error('The first visit needs a connection to the demo’s server.');
  yield new Uint8Array(await response.arrayBuffer());
}

function open(name: string): Promise<Store> {
  // With `fetch`, JSON-LD files may name their contexts, and SPARQL has SERVICE and LOAD.
  return openStore(name, { migrations: MIGRATIONS, fetch: (url, init) => fetch(url, init) });
}

export async function openDemoStore(): Promise<Store> {
  await restoreStore(NAME, downloadFirstStore());
  return open(NAME);
}

/**
 * The backup is opened as a store of its own first. So an old one is migrated, and one that the demo could not open is
 * refused, before anything is replaced.
 */
export async function restoreBackup(
  file: File,
  options: Pick<RestoreOptions, 'signal' | 'onProgress'>,
): Promise<void> {
  const trialName = `${NAME}-restoring`;
  await navigator.locks.request(trialName, async () => {
    try {
      await restoreStore(trialName, file, { ...options, replace: true });
      const trial = await open(trialName);
      await trial.createTextIndex();
      await restoreStore(NAME, trial.backup(), { signal: options.signal, replace: true });
    } finally {
      await deleteStore(trialName);
    }
  });
}
