import { SixfoldError } from '../../errors/error.js';
import { isWebKit, isWebKitWorker } from '../../tasks/browsers.js';
import { Listeners } from '../../tasks/listeners.js';
import { ignore, Serial } from '../../tasks/serial.js';
import { sleep } from '../../tasks/timers.js';
import { HEAD_KEY, openHead } from '../records/head.js';
import { DEFAULT_TUNING } from '../tuning.js';
import { connect } from './connection.js';
import { storageError } from './errors.js';
import { abortIfActive, abortOf, completionOf, resultOf, sendAtOnce } from './completion.js';
import { Deadlines } from './deadlines.js';
import type { ReadTransaction, StoreName, WriteTransaction } from './object-stores.js';
import { DISMISSAL } from './workarounds/dismiss.js';
import { isFrozenTabAbort, isLostConnection, outlastFrozenTab } from './workarounds/transient-errors.js';

export type Durability = 'relaxed' | 'strict';

/**
 * A database that is taken `as found` is never created or upgraded, and needs no sound head. One that is created
 * `to restore` is a placeholder until the first commit.
 */
export type Opening = 'checked' | 'to restore' | 'as found';

const RETRY_DELAYS_MS = [0, 50, 500];

/**
 * Runs IndexedDB transactions over a connection that is reopened when lost. A transaction's `work` may await only
 * that transaction's requests, and may be run again after an abort.
 */
export class Database {
  readonly io = { pagesRead: 0, recordsWritten: 0 };
  /** Tells why, when the database is deleted or upgraded from elsewhere. */
  readonly gone = new Listeners<SixfoldError>();
  /** It is set for a moment when the page starts to navigate. In WebKit no transaction starts meanwhile. */
  pause: Promise<void> | undefined;
  private endPause: () => void = ignore;
  private connection: Promise<IDBDatabase> | undefined;
  private storeId: string | undefined;
  private closed: SixfoldError | undefined;
  private readonly running = new Set<Promise<unknown>>();
  private readonly turns = new Serial();
  private readonly deadlines: Deadlines;

  constructor(
    readonly name: string,
    private readonly durability: Durability,
    private readonly opening: Opening = 'checked',
    deadlineMs = DEFAULT_TUNING.deadlineMs,
    dismiss?: () => void,
  ) {
    this.deadlines = new Deadlines(outlastFrozenTab(deadlineMs), dismiss);
  }

  get isClosed(): boolean {
    return this.closed !== undefined;
  }

  /** Opens the connection now, and so checks the format, where the first transaction would. */
  connect(): Promise<void> {
    return this.withConnection(async () => {});
  }

  read<T>(stores: StoreName[], work: (transaction: ReadTransaction) => Promise<T>): Promise<T> {
    return this.withConnection((connection) => {
      const transaction = connection.transaction(stores, 'readonly') as ReadTransaction;
      // A request that was merely waiting says `AbortError`, whatever ended its transaction.
      return this.tracked(transaction, completionOf(transaction), () => work(transaction)).catch(
        (error: unknown) => {
          throw error instanceof SixfoldError ? error : (transaction.error ?? error);
        },
      );
    });
  }

  /** Resolves only on `complete`, the one event that means saved. If `work` throws, nothing is written. */
  write<T>(stores: StoreName[], work: (transaction: WriteTransaction) => Promise<T>): Promise<T> {
    return this.withConnection((connection) => {
      const transaction = this.beginWrite(connection, stores);
      const completed = completionOf(transaction);
      return this.tracked(transaction, completed, async () => {
        let result: T;
        try {
          result = await work(transaction);
        } catch (error) {
          abortIfActive(transaction);
          await completed;
          throw error instanceof SixfoldError ? error : (transaction.error ?? error);
        }
        if (await completed) return result;
        throw abortOf(transaction);
      });
    });
  }

  /** As `write`, for requests that are all made at once. It commits without waiting for their answers. */
  writeAtOnce<T>(stores: StoreName[], send: (transaction: IDBTransaction) => T): Promise<T> {
    return this.withConnection((connection) => {
      const transaction = this.beginWrite(connection, stores);
      const done = sendAtOnce(transaction, send);
      return this.tracked(transaction, done, () => done);
    });
  }

  /**
   * Workaround: waits for every transaction to end, since WebKit keeps the connection of a worker that is terminated
   * during one. Remove when the oldest supported Safari closes it.
   */
  async close(reason: SixfoldError): Promise<void> {
    this.closed ??= reason;
    await this.connection?.catch(ignore);
    await Promise.all(this.running);
    await this.disconnect();
  }

  /** Lets go of the connection. Running transactions finish, and the next one connects again. */
  async disconnect(): Promise<void> {
    const { connection } = this;
    this.connection = undefined;
    await connection?.then((open) => open.close(), ignore);
  }

  /** Replaces any earlier pause. */
  pauseFor(milliseconds: number): void {
    this.endPause();
    if (milliseconds === 0) return;
    this.pause = new Promise((resolve) => {
      const timer = setTimeout(() => this.endPause(), milliseconds);
      this.endPause = () => {
        clearTimeout(timer);
        resolve((this.pause = undefined));
      };
    });
  }

  private beginWrite(connection: IDBDatabase, stores: StoreName[]): WriteTransaction {
    return connection.transaction(stores, 'readwrite', { durability: this.durability }) as WriteTransaction;
  }

  /** Runs the work of a transaction within the deadline, and makes `close` wait for its end, which `done` tells. */
  private tracked<T>(
    transaction: IDBTransaction,
    done: Promise<unknown>,
    work: () => Promise<T>,
  ): Promise<T> {
    const result = work();
    const whole = result === done ? done : Promise.allSettled([done, result]);
    const bounded = this.deadlines.within(whole, () => abortIfActive(transaction));
    const ended: Promise<unknown> = bounded.catch(ignore).then(() => this.running.delete(ended));
    this.running.add(ended);
    return result === done ? (bounded as Promise<T>) : Promise.race([result, bounded.then(() => result)]);
  }

  /**
   * Workaround: if WebKit ends a worker while one of its transactions commits and another has yet to start, the second
   * one hangs the database for every tab. So there they take turns. Remove when `npm run test:browsers` passes without.
   */
  private withConnection<T>(use: (connection: IDBDatabase) => Promise<T>): Promise<T> {
    if (!isWebKitWorker()) return this.withRetries(use);
    return this.turns.run(() => Promise.all(this.running).then(() => this.withRetries(use)));
  }

  private async withRetries<T>(use: (connection: IDBDatabase) => Promise<T>): Promise<T> {
    for (let attempt = 0; ; attempt++) {
      while (this.pause && isWebKit()) await this.pause;
      if (this.closed) throw this.closed;
      const connection = (this.connection ??= this.open());
      let opened = false;
      try {
        const open = await connection;
        opened = true;
        return await use(open);
      } catch (error) {
        const lost = isLostConnection(error);
        if ((lost || !opened) && this.connection === connection) void this.disconnect();
        const isTransient = lost || isFrozenTabAbort(error);
        if (!isTransient || attempt === RETRY_DELAYS_MS.length) throw storageError(error);
        if (attempt > 0) await sleep(RETRY_DELAYS_MS[attempt]);
      }
    }
  }

  private async open(): Promise<IDBDatabase> {
    const isChecked = this.opening !== 'as found';
    const connection = await connect(this.name, {
      create: isChecked && this.storeId === undefined,
      upgrade: isChecked,
      isPlaceholder: this.opening === 'to restore',
    });
    if (!connection && !isChecked)
      throw new SixfoldError('INVALID_ARGUMENT', 'There is no store of this name.');
    if (connection) {
      connection.addEventListener('versionchange', ({ newVersion }) => {
        if (newVersion === DISMISSAL) void this.disconnect();
        else this.abandon(newVersion === null ? 'it was deleted' : 'a newer Sixfold is upgrading it');
        connection.close();
      });
      if (!isChecked) return connection;
      try {
        const transaction = connection.transaction('meta') as ReadTransaction;
        const read = () => readMeta(transaction, HEAD_KEY);
        const { storeId } = openHead(await this.tracked(transaction, completionOf(transaction), read));
        if (storeId === (this.storeId ??= storeId)) return connection;
      } catch (error) {
        connection.close();
        throw error;
      }
      connection.close();
    }
    // Carrying on with an empty database would hide the loss, and mix its pages with the cached ones.
    throw this.abandon('the browser has erased it');
  }

  private abandon(why: string): SixfoldError {
    this.closed ??= new SixfoldError('CLOSED', `The store is closed: ${why}.`);
    this.gone.emit(this.closed);
    return this.closed;
  }
}

export function readMeta(transaction: ReadTransaction, key: string): Promise<Uint8Array | undefined> {
  return resultOf(transaction.objectStore('meta').get(key));
}

/** The records in a range by key, in order. */
export async function readRecords(
  transaction: ReadTransaction,
  name: 'log' | 'garbage',
  range?: IDBKeyRange,
): Promise<Map<number, Uint8Array>> {
  const store = transaction.objectStore(name);
  const [keys, records] = await Promise.all([
    resultOf(store.getAllKeys(range)),
    resultOf(store.getAll(range)),
  ]);
  return new Map(keys.map((key, at) => [key, records[at]]));
}
