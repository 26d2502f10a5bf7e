import { Caller } from '../client/caller.js';
import { expectedFeatures } from '../client/expected-features.js';
import { OPEN } from '../client/operations.js';
import { relayLifecycle } from '../client/page-lifecycle.js';
import { WriteSaver } from '../client/write-saver.js';
import { AMOUNT, checkOptions, checkStoreName, choice, FUNCTION, RECORD } from '../errors/options.js';
import { Channel } from '../rpc/channel.js';
import type { Fetch } from '../rpc/fetch.js';
import type { Connect } from '../rpc/link.js';
import type { Limits } from '../rpc/protocol.js';
import { deleteDatabase, leaveTornJournalOnOpen, type Tuning } from '../storage/index.js';
import { randomLabel } from '../terms/random-label.js';
import { checkBrowser } from './check-browser.js';
import { migrate, type Migration, MIGRATIONS } from './migrations.js';
import { Store } from './store.js';

/** The options of `openStore`. */
export interface StoreOptions {
  /** `'relaxed'`, the default, survives a crash of the browser. `'strict'` also survives a power cut, and is slower. */
  durability?: 'relaxed' | 'strict';
  /** How much memory may hold data that was read from IndexedDB. By default 96 MiB. */
  cacheBytes?: number;
  /** Starts `sixfold/worker`, for apps that host that script themselves. `sixfold/in-thread` ignores it. */
  worker?: () => Worker;
  /** Makes the requests for SPARQL's `SERVICE` and `LOAD`, and for JSON-LD contexts. Without it the store makes none. */
  fetch?: Fetch;
  /** Raises or lowers the memory that a query may use. */
  limits?: Partial<Limits>;
  /** Each runs once for a store, in order and in a transaction, before the store opens. Only ever add to the end. */
  migrations?: readonly Migration[];
}

const RULES = {
  durability: choice('relaxed', 'strict'),
  cacheBytes: AMOUNT,
  worker: FUNCTION,
  fetch: FUNCTION,
  limits: RECORD,
  migrations: MIGRATIONS,
};

const DEFAULT_QUERY_BYTES = 256 * 2 ** 20;
const DEFAULT_CACHE_BYTES = 96 * 2 ** 20;

export async function openThrough(
  connect: Connect,
  name: string,
  options: StoreOptions = {},
  tuning?: Partial<Tuning>,
  opening?: 'to restore',
): Promise<Store> {
  checkBrowser();
  checkStoreName(name);
  checkOptions('openStore', options, RULES);
  checkOptions('limits', options.limits ?? {}, { queryBytes: AMOUNT });
  const { durability = 'relaxed', cacheBytes = DEFAULT_CACHE_BYTES, fetch } = options;
  const limits = { queryBytes: options.limits?.queryBytes ?? DEFAULT_QUERY_BYTES };
  const connecting = Channel.open(connect, { fetch, limits });
  // On this thread it is done while the worker starts, and has woken IndexedDB by then.
  const finishJournal = leaveTornJournalOnOpen(name);
  const connection = randomLabel();
  const saver = typeof document === 'undefined' ? undefined : new WriteSaver(name, connection);
  let store: Store | undefined;
  try {
    const channel = await connecting;
    const caller = new Caller(channel);
    store = new Store(caller, name);
    await channel.call(OPEN, {
      name,
      connection,
      hasPage: saver !== undefined,
      opening,
      durability,
      cacheBytes,
      tuning,
      limits,
      hasFetch: fetch !== undefined,
      expected: opening ? ['backup'] : [...expectedFeatures],
    });
    await Promise.all([finishJournal(), saver?.start(channel)]);
    if (saver) relayLifecycle(channel, saver);
    if (options.migrations) await migrate(caller, [...options.migrations]);
    return store;
  } catch (error) {
    saver?.stop();
    await store?.close();
    throw error;
  }
}

/** Deletes a store and all of its data. It is closed in every tab that has it open. */
export async function deleteStore(name: string): Promise<void> {
  checkStoreName(name);
  await deleteDatabase(name);
}
