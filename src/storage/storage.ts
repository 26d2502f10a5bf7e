import { SixfoldError } from '../errors/error.js';
import { ignore, Serial } from '../tasks/serial.js';
import { Task } from '../tasks/task.js';
import { sleep } from '../tasks/timers.js';
import { databaseName } from './idb/side-databases.js';
import { Database, type Durability, type Opening } from './idb/database.js';
import { EngineSavedWrites } from './idb/saved-writes.js';
import { Leases } from './locks/leases.js';
import { hasLeftEngine, markPresent } from './locks/left-pages.js';
import type { Locks } from './locks/locks.js';
import { Notifications } from './locks/notifications.js';
import { Pins } from './locks/pins.js';
import { WebLocks } from './locks/web-locks.js';
import { PageCache } from './pages/page-cache.js';
import { sweep } from './pages/sweep.js';
import { Quota } from './quota/quota.js';
import { FORMAT_VERSION } from './records/head.js';
import { type Client, Committer } from './transaction/committer.js';
import type { Draft } from './transaction/draft.js';
import { migrate } from './transaction/migrate.js';
import type { WriteQueue } from './transaction/write-queue.js';
import type { WriteOptions } from './transaction/write.js';
import type { Tuning } from './tuning.js';
import { Revisions } from './wal/revisions.js';
import { isLogFull, type State } from './wal/state.js';

interface StorageOptions {
  readonly durability: Durability;
  readonly cacheBytes: number;
  readonly tuning: Tuning;
  readonly client: Client;
  readonly opening?: Opening;
}

const HOUSEKEEPING: WriteOptions = { isBackground: true, isHousekeeping: true };

/** A checkpoint waits behind the queued writes, until the log is this many times too long. */
const OVERDUE = 4;

/** How long a compaction waits for other tabs to let go of the pages that it replaced. */
const SWEEP_WAITS_MS = [5, 20, 75, 200, 400];

/** Whoever goes through the store's commits one by one. */
export interface CommitFollower {
  /** Called with each state that this connection commits, and with nothing when another may have committed. */
  wake(state?: State): void;
  /** Resolves once it no longer pins a checkpoint before this one. */
  reach(generation: number): Promise<void>;
}

/** One connection to a store: revisions to read, and a queue of writes. */
export class Storage {
  /** The random label of this connection. */
  readonly connection: string;
  readonly database: Database;
  readonly cache: PageCache;
  readonly tuning: Tuning;
  readonly queue: WriteQueue;
  readonly revisions: Revisions;
  private readonly followers = new Set<CommitFollower>();
  private readonly saved: EngineSavedWrites;
  private readonly notifications: Notifications;
  private readonly locks: Locks;
  private readonly pins: Pins;
  private readonly committer: Committer;
  private readonly quota: Quota;
  private readonly unmark: () => void;
  private readonly sweeps = new Serial();
  /** The checkpoint of the log that is queued or running. */
  private checkpoint: 'due' | 'overdue' | undefined;
  private isPaused = false;

  private constructor(name: string, { durability, cacheBytes, tuning, client, opening }: StorageOptions) {
    this.connection = client.connection;
    this.unmark = client.page ? markPresent(client.connection, 'engine') : ignore;
    this.tuning = tuning;
    const dismiss = (): void =>
      void hasLeftEngine().then((isThere) => isThere && client.page?.dismiss(this.database.name), ignore);
    this.database = new Database(databaseName(name), durability, opening, tuning.deadlineMs, dismiss);
    this.saved = new EngineSavedWrites(name, client.page?.dismiss);
    this.cache = new PageCache(cacheBytes);
    this.notifications = new Notifications(this.database.name, client.openChannel);
    this.locks = globalThis.navigator?.locks
      ? new WebLocks(name, this.notifications, tuning.takeoverMs, client.ping)
      : new Leases(this.database, this.notifications, tuning.takeoverMs);
    this.pins = new Pins(this.locks, () => this.sweepInBackground());
    this.revisions = new Revisions(this.database, this.cache, this.pins);
    this.quota = new Quota(name, this.database, () => this.pins.settled().then(() => this.sweep()));
    const { database, saved, cache, revisions, quota, locks, notifications } = this;
    this.committer = new Committer(
      { database, saved, cache, tuning, revisions, quota, locks, notifications },
      client,
    );
    this.committer.committed.subscribe((state) => this.publish(state));
    this.queue = this.committer.queue;
    this.notifications.subscribe((notification) => {
      if (notification !== 'commit' && notification !== 'checkpoint') return;
      // Unpinning alone would not do: a look at the database that is under way pins what it saw, and trusts it.
      this.revisions.distrust();
      if (notification === 'checkpoint') this.revisions.unpin();
      for (const follower of this.followers) follower.wake();
    });
  }

  static async open(name: string, options: StorageOptions): Promise<Storage> {
    const storage = new Storage(name, options);
    try {
      // Before any lease is written: a database of a newer format must stay untouched.
      await storage.database.connect();
      await storage.migrateInBackground();
      return storage;
    } catch (error) {
      await storage.close();
      throw error;
    }
  }

  /**
   * Runs `work` on a draft of the latest state, with the write lock, and commits it. `isRepeatable` says that
   * `work` may be run again from the start, as it is if another tab took the lock away.
   */
  write<T>(
    task: Task,
    isRepeatable: boolean,
    work: (draft: Draft) => Promise<T>,
    options?: WriteOptions,
  ): Promise<T> {
    return this.queue.add({ ...options, task, isRepeatable, work });
  }

  /** Applies what pages have saved, without waiting for a write of the app. Reads that come after this wait for it. */
  applySavedWrites(): Promise<void> {
    this.committer.savedWrites.distrust();
    return this.write(new Task(), true, async () => {}, { isBackground: true, isSmall: true });
  }

  /** Returns the function that stops the following. */
  follow(follower: CommitFollower): () => void {
    this.followers.add(follower);
    return () => this.followers.delete(follower);
  }

  /** Runs work that replaces every page and keeps the data, and frees the old pages as far as their readers allow. */
  async rewrite(task: Task, work: (draft: Draft) => Promise<void>): Promise<void> {
    await this.write(task, true, work, { isHousekeeping: true });
    const { generation } = this.revisions;
    for (const follower of this.followers) await follower.reach(generation);
    for (const wait of SWEEP_WAITS_MS) {
      await this.pins.settled();
      if (!(await this.sweep()) || this.pins.oldest < generation) break;
      await sleep(wait);
    }
    await this.migrateInBackground().catch(ignore);
  }

  /**
   * For a tab that is about to be frozen, or is back. It must start no IndexedDB transaction on its way out, since
   * one that is frozen half-way blocks every other tab. So it does not sweep, and leaves its leases to expire.
   * Returns whether pins should be dropped now.
   */
  setPaused(isPaused: boolean): boolean {
    this.isPaused = isPaused && this.locks instanceof WebLocks;
    if (this.isPaused) this.revisions.unpin();
    if (isPaused) return this.isPaused;
    this.revisions.distrust();
    this.sweepInBackground();
    return false;
  }

  /** For a page that may be about to go: writes wait without the lock, unless one of them would be lost by that. */
  pauseFor(milliseconds: number): void {
    if (this.queue.hasUnsaved) return;
    this.database.pauseFor(milliseconds);
    this.committer.writeLock.giveWay();
    this.committer.writeLock.withdraw();
  }

  /** Lets the queued writes finish first. Precondition: none of them waits for the app. */
  async close(): Promise<void> {
    this.database.pauseFor(0);
    await this.queue.drained();
    await this.quota.settled();
    this.revisions.unpin();
    this.pins.releaseAll();
    await Promise.all([this.committer.writeLock.release(), this.pins.settled(), this.saved.disconnect()]);
    await this.sweeps.drained();
    this.notifications.close();
    this.unmark();
    await this.database.close(new SixfoldError('CLOSED', 'The store is closed.'));
  }

  private publish(state: State): void {
    this.notifications.send(state.logRecords === 0 ? 'checkpoint' : 'commit');
    for (const follower of this.followers) follower.wake(state);
    if (!this.checkpoint && this.needsCheckpoint(state)) this.checkpointInBackground('due');
    else if (this.checkpoint === 'due' && isLogFull(state, this.tuning, OVERDUE))
      this.checkpointInBackground('overdue');
  }

  private needsCheckpoint(state: State): boolean {
    return isLogFull(state, this.tuning) || this.quota.wantsCheckpoint(state);
  }

  /** A checkpoint that fails harms nothing: the log stays, and the next commit tries again. */
  private checkpointInBackground(urgency: 'due' | 'overdue'): void {
    this.checkpoint = urgency;
    const work = async (draft: Draft): Promise<void> => {
      if (this.needsCheckpoint(draft.base)) draft.requireCheckpoint();
    };
    this.queue
      .add({ ...HOUSEKEEPING, task: new Task(), isRepeatable: true, work }, urgency === 'overdue')
      .then(
        () => (this.checkpoint = undefined),
        () => urgency === 'due' && (this.checkpoint = undefined),
      );
  }

  /**
   * Queues the migration that the latest state needs, if any. Reads do not wait for it. One that fails, as it may for
   * lack of quota, harms nothing: the store works without it, and the next opening or compaction tries again.
   */
  private async migrateInBackground(): Promise<void> {
    const { state, release } = await this.revisions.retainLatest();
    release();
    if (state.head.format < FORMAT_VERSION) this.write(new Task(), true, migrate, HOUSEKEEPING).catch(ignore);
  }

  private sweep(): Promise<boolean> {
    return this.sweeps.run(() => sweep(this.database, this.cache, this.locks));
  }

  /** Whoever lets go of a checkpoint last deletes it, so every release of a pin is followed by this. */
  private sweepInBackground(): void {
    if (!this.isPaused) this.sweep().catch(ignore);
  }
}
