import { hasCode, SixfoldError } from '../errors/error.js';
import { ignore, Serial } from '../tasks/serial.js';
import { Task } from '../tasks/task.js';
import { sleep } from '../tasks/timers.js';
import { commit } from './transaction/commit.js';
import { compact } from './transaction/compact.js';
import { databaseName } from './idb/connection.js';
import { Database, type Durability } from './idb/database.js';
import { Draft } from './transaction/draft.js';
import { Notifications } from './locks/notifications.js';
import { Leases } from './locks/leases.js';
import type { Locks } from './locks/locks.js';
import { Pins } from './locks/pins.js';
import { WebLocks } from './locks/web-locks.js';
import { WriteLock } from './locks/write-lock.js';
import { PageCache } from './pages/page-cache.js';
import type { Space } from './pages/page-sender.js';
import { PageWriter } from './pages/page-writer.js';
import { Revisions } from './wal/revisions.js';
import { Quota } from './quota/quota.js';
import type { State } from './wal/state.js';
import { sweep } from './pages/sweep.js';
import type { Tuning } from './tuning.js';
import { WriteQueue } from './transaction/write-queue.js';

interface StorageOptions {
  readonly durability: Durability;
  readonly cacheBytes: number;
  readonly tuning: Tuning;
}

/** How often a write that can be repeated is tried when another tab gets in between. */
const ATTEMPTS = 4;

/** How long a compaction waits for other tabs to let go of the pages that it replaced. */
const SWEEP_WAITS_MS = [5, 20, 75, 200, 400];

/** One connection to a store: revisions to read, and a turn to write. */
export class Storage {
  readonly database: Database;
  readonly cache: PageCache;
  readonly tuning: Tuning;
  readonly queue = new WriteQueue();
  readonly revisions: Revisions;
  /** Called with each state that this connection commits, and with nothing when another may have committed. */
  onCommit: (state?: State) => void = ignore;
  /** Set by whoever follows the commits. Resolves once that no longer pins a checkpoint before this one. */
  whenFollowed: ((generation: number) => Promise<void>) | undefined;
  private readonly notifications: Notifications;
  private readonly locks: Locks;
  private readonly pins: Pins;
  private readonly turn: WriteLock;
  private readonly room: Quota;
  private readonly sweeps = new Serial();
  /** The fold that is queued or running. */
  private folding: Task | undefined;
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
    this.turn = new WriteLock(this.locks, this.notifications, () => this.queue.idleMs > tuning.stallMs);
    this.room = new Quota(name, this.database, () => this.pins.settled().then(() => this.sweep()));
    this.notifications.listen((notification) => {
      // Unpinning alone would not do: a look at the database that is under way pins what it saw, and trusts it.
      if (notification === 'commit' || notification === 'checkpoint') this.revisions.distrust();
      if (notification === 'checkpoint') this.revisions.unpin();
      if (notification === 'commit' || notification === 'checkpoint') this.onCommit();
    });
  }

  static async open(name: string, options: StorageOptions): Promise<Storage> {
    const storage = new Storage(name, options);
    try {
      // Before any lease is written: a database of a newer format must stay untouched.
      await storage.database.read(['meta'], async () => {});
      (await storage.revisions.retainLatest()).release();
      return storage;
    } catch (error) {
      await storage.close();
      throw error;
    }
  }

  /**
   * Runs `work` on a draft of the latest state, in this connection's turn, and commits it. `repeatable` says that
   * `work` may be run again from the start if another tab took the turn away. `timeoutMs` is how long it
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
            if (await this.turn.begin(task)) this.revisions.distrust();
            try {
              return await this.writeOnce(task, work);
            } catch (error) {
              this.revisions.distrust();
              if (!repeatable || !hasCode(error, 'CONFLICT') || attempt === ATTEMPTS) throw error;
            }
          }
        } finally {
          this.queue.setIdle(false);
          this.turn.end();
        }
      },
      timeoutMs,
    );
  }

  async compact(task: Task, timeoutMs?: number): Promise<void> {
    await this.write(task, true, compact, timeoutMs);
    const { generation } = this.revisions;
    await this.whenFollowed?.(generation);
    for (const wait of SWEEP_WAITS_MS) {
      await this.pins.settled();
      if (!(await this.sweep()) || this.pins.oldest < generation) return;
      await sleep(wait);
    }
  }

  /**
   * For a page that is about to be frozen, or is back. It must start no IndexedDB transaction on its way out, since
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
    // The last write may have queued a fold.
    await this.queue.drained();
    await this.room.settled();
    this.revisions.unpin();
    this.pins.releaseAll();
    await Promise.all([this.turn.release(), this.pins.settled()]);
    await this.sweeps.drained();
    this.notifications.close();
    await this.database.close(new SixfoldError('CLOSED', 'The store is closed.'));
  }

  private async writeOnce<T>(task: Task, work: (draft: Draft) => Promise<T>): Promise<T> {
    const { state: base, release } = await this.revisions.retainLatest();
    const isRemoval = (): boolean => draft.isRemoval;
    const space: Space = { isRemoval, fit: (write) => this.room.fit(isRemoval, write) };
    const pages = new PageWriter(this.database, this.cache, base, this.tuning.stageBytes, space);
    const draft: Draft = new Draft(base, pages, this.tuning, task);
    let latest = base;
    try {
      const result = await work(draft);
      this.queue.setIdle(false);
      if (!draft.changesData && !draft.needsCheckpoint) return result;
      if (this.room.isExceeded && !draft.isRemoval) {
        // A log that grew on without room to fold it would become too long for any removal to fold.
        if (this.isLogFull(base)) draft.requireCheckpoint();
        await this.room.admitGrowth(base.head.usage.bytes);
      }
      this.publish((latest = await commit(this.database, this.cache, draft)));
      return result;
    } finally {
      await pages.discard();
      release();
      this.room.keepReserve(latest.head.usage.bytes);
    }
  }

  private publish(state: State): void {
    this.revisions.advance(state);
    this.notifications.send(state.logRecords === 0 ? 'checkpoint' : 'commit');
    this.onCommit(state);
    if (this.needsFold(state) && !this.folding) this.foldInBackground();
  }

  private needsFold(state: State): boolean {
    // A removal in the log has freed nothing yet.
    return this.isLogFull(state) || (this.room.isExceeded && state.tables.SPOG.overlay.removed.length > 0);
  }

  private isLogFull({ logRecords, logWeight }: State): boolean {
    return logRecords >= this.tuning.logRecords || logWeight >= this.tuning.logWeight;
  }

  /** A fold that fails harms nothing: the log stays, and the next commit tries again. */
  private foldInBackground(): void {
    this.folding = new Task();
    const fold = async (draft: Draft): Promise<void> => {
      if (this.needsFold(draft.base)) draft.requireCheckpoint();
    };
    void this.write(this.folding, true, fold)
      .catch(ignore)
      .finally(() => (this.folding = undefined));
  }

  private sweep(): Promise<boolean> {
    return this.sweeps.run(() => sweep(this.database, this.cache, this.locks));
  }

  /** Whoever lets go of a checkpoint last deletes it, so every release of a pin is followed by this. */
  private sweepInBackground(): void {
    if (!this.isPaused) this.sweep().catch(ignore);
  }
}
