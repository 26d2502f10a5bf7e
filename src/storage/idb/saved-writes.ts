/**
 * The database in which a page saves its unconfirmed writes. It is not the store's own, because a page that is being
 * left cannot wait for another transaction, and most browsers run one at a time in each database.
 */
import { isWebKit } from '../../tasks/browsers.js';
import { ignore } from '../../tasks/serial.js';
import { withDeadline } from '../../tasks/timers.js';
import type { AppliedWrites, SavedWrites } from '../records/saved-write.js';
import { sendAtOnce } from './completion.js';
import { blocked, BLOCKED_MS, nameOf } from './side-databases.js';
import { dismissConnections } from './workarounds/dismiss.js';

/** For how many connections it is remembered that their writes were applied. */
const MAX_APPLIED = 256;

/** In WebKit, a transaction that is unanswered for this long may have a cached page in its way. */
const DISMISS_MS = 2000;

class Connection {
  private connection: IDBDatabase | undefined;
  private opening: Promise<IDBDatabase> | undefined;

  /** `onDisconnect` hears when the browser or another tab has closed the connection, and whether to delete it. */
  constructor(
    private readonly storeName: string,
    private readonly dismiss: (databaseName: string) => unknown = dismissConnections,
    private readonly onDisconnect: (isDeleted: boolean) => void = ignore,
  ) {}

  /** Once it is connected, each of the other methods starts its transaction before it returns. */
  connect(): Promise<IDBDatabase> {
    return (this.opening ??= withDeadline(this.open(), BLOCKED_MS, blocked).catch((error: unknown) => {
      this.opening = undefined;
      throw error;
    }));
  }

  async disconnect(): Promise<void> {
    const { connection, opening } = this;
    this.connection = this.opening = undefined;
    (connection ?? (await opening?.catch(ignore)))?.close();
  }

  protected async run<T>(
    mode: IDBTransactionMode,
    send: (saved: IDBObjectStore, applied: IDBObjectStore) => T,
  ): Promise<T> {
    for (let isRetry = false; ; isRetry = true) {
      const connection = this.connection ?? (await this.connect());
      const timer = isWebKit() ? setTimeout(this.dismiss, DISMISS_MS, connection.name) : undefined;
      try {
        const transaction = connection.transaction(['saved', 'applied'], mode, { durability: 'relaxed' });
        const stores = [transaction.objectStore('saved'), transaction.objectStore('applied')] as const;
        return await withDeadline(
          sendAtOnce(transaction, () => send(...stores)),
          BLOCKED_MS,
          blocked,
        );
      } catch (error) {
        if (isRetry) throw error;
        await this.disconnect();
      } finally {
        if (timer) clearTimeout(timer);
      }
    }
  }

  private open(): Promise<IDBDatabase> {
    return new Promise((resolve, reject) => {
      const request = indexedDB.open(nameOf('saved', this.storeName));
      request.onerror = () => reject(request.error);
      request.onupgradeneeded = () => {
        request.result.createObjectStore('saved', { keyPath: ['connection', 'first'] });
        request.result
          .createObjectStore('applied', { keyPath: 'connection' })
          .createIndex('appliedAt', 'appliedAt');
      };
      request.onsuccess = () => {
        const connection = request.result;
        // Nobody is waiting for it any more.
        if (!this.opening || this.connection) connection.close();
        else this.connection = connection;
        connection.onversionchange = connection.onclose = (event: Event) => {
          void this.disconnect();
          this.onDisconnect((event as IDBVersionChangeEvent).newVersion === null);
        };
        resolve(connection);
      };
    });
  }
}

/** The page's side. */
export class PageSavedWrites extends Connection {
  save(records: readonly SavedWrites[]): Promise<void> {
    return this.run('readwrite', (saved) => records.forEach((record) => saved.put(record)));
  }

  /** For a page whose writes are all confirmed. */
  forget(connection: string): Promise<unknown> {
    return this.run('readwrite', (saved, applied) => [
      saved.delete(IDBKeyRange.bound([connection, 0], [connection, Infinity])),
      applied.delete(connection),
    ]);
  }

  async hasAny(): Promise<boolean> {
    return (await this.run('readonly', (saved) => saved.count())).result > 0;
  }
}

/** The engine's side. */
export class EngineSavedWrites extends Connection {
  /** All that is saved, and what has become of one connection's writes. */
  async read(connection: string): Promise<[saved: SavedWrites[], applied: AppliedWrites | undefined]> {
    const [saved, applied] = await this.run('readonly', (saved, applied) => [
      saved.getAll(),
      applied.get(connection),
    ]);
    return [saved.result, applied.result];
  }

  /** Replaces saved writes with their outcomes. Where there is no quota for those, it only deletes the writes. */
  async markApplied({ connection, first }: SavedWrites, outcomes: AppliedWrites): Promise<void> {
    const remove = (saved: IDBObjectStore): unknown => saved.delete([connection, first]);
    const byAge = await this.run('readwrite', (saved, applied) => {
      remove(saved);
      applied.put(outcomes);
      return applied.index('appliedAt').getAllKeys();
    }).catch(() => this.run('readwrite', remove).then(ignore));
    const old = byAge?.result.slice(0, -MAX_APPLIED) ?? [];
    if (old.length > 0) await this.run('readwrite', (_, applied) => old.map((key) => applied.delete(key)));
  }
}
