import { hasCode, SixfoldError } from '../errors/error.js';
import { ignore, Serial } from '../tasks/serial.js';
import { Task } from '../tasks/task.js';
import { sleep } from '../tasks/timers.js';
import { commitWrites } from './idb/commit-writes.js';
import { databaseName } from './idb/connection.js';
import { Database, type Durability } from './idb/database.js';
import { Leases } from './locks/leases.js';
import type { Locks } from './locks/locks.js';
import { Notifications } from './locks/notifications.js';
import { Pins } from './locks/pins.js';
import { WebLocks } from './locks/web-locks.js';
import { WriteLock } from './locks/write-lock.js';
import { PageCache } from './pages/page-cache.js';
import { PageWriter } from './pages/page-writer.js';
import { sweep } from './pages/sweep.js';
import { isRemoval, Quota } from './quota/quota.js';
import { withQuotaRecovery } from './quota/recovering-writes.js';
import { FORMAT_VERSION } from './records/head.js';
import { commit } from './transaction/commit.js';
import { compact } from './transaction/compact.js';
import { Draft } from './transaction/draft.js';
import { migrate } from './transaction/migrate.js';
import { WriteQueue } from './transaction/write-queue.js';
import type { Tuning } from './tuning.js';
import { Revisions } from './wal/revisions.js';
import { isLogFull, type State } from './wal/state.js';

interface StorageOptions {
  readonly durability: Durability;
  readonly cacheBytes: number;
  readonly tuning: Tuning;
}

/** How often a write that can be repeated is tried when another tab gets in between. */
const ATTEMPTS = 4;

/** How long a compaction waits for other tabs to let go of the pages that it replaced. */
const SWEEP_WAITS_MS = [5, 20, 75, 200, 400];

/** Whoever goes through the store's commits one by one. */
export interface CommitFollower {
  /** Called with each state that this connection commits, and with nothing when another may have committed. */
  wake(state?: State): void;
  /** Resolves once it no longer pins a checkpoint before this one. */
  reach(generation: number): Promise<void>;
}

/** One connection to a store: revisions to read, and the write lock. */
export class Storage {
  readonly database: Database;
  readonly cache: PageCache;
  readonly tuning: Tuning;
  readonly queue = new WriteQueue();
  readonly revisions: Revisions;
  private readonly followers = new Set<CommitFollower>();
  private readonly notifications: Notifications;
  private readonly locks: Locks;
  private readonly pins: Pins;
  private readonly writeLock: WriteLock;
  private readonly quota: Quota;
  private readonly sweeps = new Serial();
  /** Whether a checkpoint of the log is queued or running. */
  private isCheckpointing = false;
  private isPaused = false;

  private constructor(name: string, { durability, cacheBytes, tuning }: StorageOptions) {
    this.tuning = tuning;
    this.database = new Database(databaseName(name), durability);
    this.cache = new PageCache(cacheBytes);
    this.notifications = new Notifications(this.database.name);
    this.locks = globalThis.navigator?.locks
      ? new WebLocks(name, this.notifications, tuning.takeoverMs)
      : new Leases(this.database, this.notifications, tuning.takeoverMs);
    this.pins = new Pins(this.locks, () => this.sweepInBackground());
    this.revisions = new Revisions(this.database, this.cache, this.pins);
    this.writeLock = new WriteLock(this.locks, this.notifications, () => this.queue.idleMs > tuning.stallMs);
    this.quota = new Quota(name, this.database, () => this.pins.settled().then(() => this.sweep()));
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
   * Runs `work` on a draft of the latest state, with the write lock, and commits it. `repeatable` says that
   * `work` may be run again from the start if another tab took the lock away. `timeoutMs` is how long it
   * waits for an earlier write that is waiting for the app.
   */
  write<T>(
    task: Task,
    repeatable: boolean,
    work: (draft: Draft) => Promise<T>,
    timeoutMs = this.tuning.stallMs,
  ): Promise<T> {
    return this.queue.run(
      task,
      async () => {
        try {
          for (let attempt = 1; ; attempt++) {
            if (await this.writeLock.begin(task)) this.revisions.distrust();
            try {
              return await this.writeOnce(task, work);
            } catch (error) {
              this.revisions.distrust();
              if (!repeatable || !hasCode(error, 'CONFLICT') || attempt === ATTEMPTS) throw error;
            }
          }
        } finally {
          this.queue.setIdle(false);
          this.writeLock.end();
        }
      },
      timeoutMs,
    );
  }

  /** Returns the function that stops the following. */
  follow(follower: CommitFollower): () => void {
    this.followers.add(follower);
    return () => this.followers.delete(follower);
  }

  async compact(task: Task, timeoutMs?: number): Promise<void> {
    await this.write(task, true, compact, timeoutMs);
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

  /** Lets the queued writes finish first. Precondition: none of them waits for the app. */
  async close(): Promise<void> {
    await this.queue.drained();
    // The last write may have queued a checkpoint.
    await this.queue.drained();
    await this.quota.settled();
    this.revisions.unpin();
    this.pins.releaseAll();
    await Promise.all([this.writeLock.release(), this.pins.settled()]);
    await this.sweeps.drained();
    this.notifications.close();
    await this.database.close(new SixfoldError('CLOSED', 'The store is closed.'));
  }

  private async writeOnce<T>(task: Task, work: (draft: Draft) => Promise<T>): Promise<T> {
    const { state: base, release } = await this.revisions.retainLatest();
    const { stageBytes } = this.tuning;
    const plainWrites = commitWrites(this.database, base);
    const writes = withQuotaRecovery(plainWrites, this.quota, () => isRemoval(draft), stageBytes);
    const pages = new PageWriter(this.database, this.cache, base, stageBytes, writes, () =>
      draft.task.pace(),
    );
    const draft: Draft = new Draft(base, pages, this.tuning, task);
    let latest = base;
    try {
      const result = await work(draft);
      this.queue.setIdle(false);
      if (!draft.changesData && !draft.needsCheckpoint) return result;
      await this.quota.admit(draft);
      this.publish((latest = await commit(draft, writes, this.database, this.cache)));
      return result;
    } finally {
      await pages.discard();
      release();
      this.quota.keepReserve(latest.head.usage.bytes);
    }
  }

  private publish(state: State): void {
    this.revisions.advance(state);
    this.notifications.send(state.logRecords === 0 ? 'checkpoint' : 'commit');
    for (const follower of this.followers) follower.wake(state);
    if (this.needsCheckpoint(state) && !this.isCheckpointing) this.checkpointInBackground();
  }

  private needsCheckpoint(state: State): boolean {
    return isLogFull(state, this.tuning) || this.quota.wantsCheckpoint(state);
  }

  /** A checkpoint that fails harms nothing: the log stays, and the next commit tries again. */
  private checkpointInBackground(): void {
    this.isCheckpointing = true;
    const checkpoint = async (draft: Draft): Promise<void> => {
      if (this.needsCheckpoint(draft.base)) draft.requireCheckpoint();
    };
    void this.write(new Task(), true, checkpoint)
      .catch(ignore)
      .finally(() => (this.isCheckpointing = false));
  }

  /**
   * Queues the migration that the latest state needs, if any. Reads do not wait for it. One that fails, as it may for
   * lack of quota, harms nothing: the store works without it, and the next opening or compaction tries again.
   */
  private async migrateInBackground(): Promise<void> {
    const { state, release } = await this.revisions.retainLatest();
    release();
    if (state.head.format < FORMAT_VERSION) this.write(new Task(), true, migrate).catch(ignore);
  }

  private sweep(): Promise<boolean> {
    return this.sweeps.run(() => sweep(this.database, this.cache, this.locks));
  }

  /** Whoever lets go of a checkpoint last deletes it, so every release of a pin is followed by this. */
  private sweepInBackground(): void {
    if (!this.isPaused) this.sweep().catch(ignore);
  }
}
