import { hasCode, SixfoldError } from '../../errors/error.js';
import { Listeners } from '../../tasks/listeners.js';
import { ignore } from '../../tasks/serial.js';
import { commitWrites } from '../idb/commit-writes.js';
import type { Database } from '../idb/database.js';
import type { EngineSavedWrites } from '../idb/saved-writes.js';
import type { Notifications, OpenChannel } from '../locks/notifications.js';
import type { Locks } from '../locks/locks.js';
import { WriteLock } from '../locks/write-lock.js';
import type { PageCache } from '../pages/page-cache.js';
import { PageWriter } from '../pages/page-writer.js';
import { isRemoval, type Quota } from '../quota/quota.js';
import { withQuotaRecovery } from '../quota/recovering-writes.js';
import type { SavedWrite } from '../records/saved-write.js';
import type { Tuning } from '../tuning.js';
import type { Revisions } from '../wal/revisions.js';
import type { State } from '../wal/state.js';
import { commit } from './commit.js';
import { Draft } from './draft.js';
import { Group } from './group.js';
import { isPassing, SavedWritesReplay } from './saved-writes.js';
import type { StallSettings } from './stall-watch.js';
import { type Job, WriteQueue } from './write-queue.js';

/** What storage needs from the engine above it. */
export interface Client extends Pick<StallSettings, 'ping'> {
  /** The random label of this connection. */
  readonly connection: string;
  /** Where the app runs in a page, and not in a worker. `dismiss` has it call `dismissFromPage`. */
  readonly page?: { dismiss(databaseName: string): void };
  /** Stands in for `new BroadcastChannel`. */
  readonly openChannel?: OpenChannel;
  /** Runs the operations of saved writes, which add their work to `queue`. */
  replay(writes: readonly SavedWrite[], queue: WriteQueue): Promise<unknown>[];
}

interface Parts {
  readonly database: Database;
  readonly saved: EngineSavedWrites;
  readonly cache: PageCache;
  readonly tuning: Tuning;
  readonly revisions: Revisions;
  readonly quota: Quota;
  readonly locks: Locks;
  readonly notifications: Notifications;
}

/** How often a write that can be repeated is tried when another tab gets in between. */
const ATTEMPTS = 4;

/** Takes a connection's writes from its queue to their commits, with the write lock. */
export class Committer {
  readonly queue: WriteQueue;
  readonly writeLock: WriteLock;
  readonly savedWrites: SavedWritesReplay;
  readonly committed = new Listeners<State>();
  private readonly stall: StallSettings;
  private isWaitingForLock = false;

  constructor(
    private readonly parts: Parts,
    private readonly client: Client,
  ) {
    const { locks, notifications, saved, tuning } = parts;
    this.stall = { stallMs: tuning.stallMs, ping: client.ping };
    this.queue = new WriteQueue((job) => this.runWithLock(job), this.stall);
    this.writeLock = new WriteLock(locks, notifications, () => this.queue.idleMs > tuning.stallMs);
    this.savedWrites = new SavedWritesReplay(saved, client.connection, (...args) => this.replay(...args));
    notifications.subscribe((notification) => {
      if (notification === 'busy' && this.isWaitingForLock) this.queue.setBlocked(true);
      if (notification === 'want' && this.queue.isOpenEnded && !this.isWaitingForLock)
        notifications.send('busy');
    });
  }

  private async runWithLock(job: Job): Promise<void> {
    const { queue, savedWrites, writeLock } = this;
    const { revisions, notifications } = this.parts;
    try {
      for (let attempt = 1; ; attempt++) {
        await this.lock(job);
        if (job.isOpenEnded) notifications.send('busy');
        try {
          if (savedWrites.isDue(notifications.hasCompany) && !job.write.isHousekeeping)
            await Promise.all([
              savedWrites.run(),
              revisions.retainLatest().then(({ release }) => release(), ignore),
            ]);
          return await this.commitGroup(job, queue, this.client.connection);
        } catch (error) {
          revisions.distrust();
          if (!hasCode(error, 'CONFLICT')) throw error;
          savedWrites.distrust();
          if (!job.write.isRepeatable || attempt === ATTEMPTS) throw error;
        }
      }
    } finally {
      writeLock.end();
    }
  }

  /** A pause is sat out without the lock, and without asking for it. */
  private async lock({ write }: Job): Promise<void> {
    const { database } = this.parts;
    for (;;) {
      if (database.pause) await this.writeLock.release().then(() => database.pause);
      this.isWaitingForLock = true;
      const isNew = await this.writeLock.begin(write.task).finally(() => {
        this.isWaitingForLock = false;
        this.queue.setBlocked(false);
      });
      if (isNew) this.distrust();
      if (isNew !== undefined && !database.pause) return;
    }
  }

  /** Other tabs may have written. */
  private distrust(): void {
    this.parts.revisions.distrust();
    this.savedWrites.distrust();
  }

  /**
   * Once one write has failed for a passing reason, none after it may go through. And each has a time limit, since
   * the user may have left the page because it ran without end.
   */
  private replay(connection: string, writes: readonly SavedWrite[]): Promise<unknown>[] {
    const { stallMs } = this.stall;
    let halt: { error: unknown } | undefined;
    const run = async (job: Job, queue: WriteQueue): Promise<void> => {
      if (halt) throw halt.error;
      const problem = `This write was saved when its page was left, and then ran for over ${stallMs / 1000} s.`;
      const timer = setTimeout(() => job.write.task.cancel(new SixfoldError('LIMIT', problem)), stallMs);
      try {
        await this.commitGroup(job, queue, connection);
      } catch (error) {
        if (isPassing(error)) halt = { error };
        throw error;
      } finally {
        clearTimeout(timer);
      }
    };
    return this.client.replay(writes, new WriteQueue(run, this.stall));
  }

  /** Runs a job on a draft of the latest state, with the small writes that follow it, and commits them. */
  private async commitGroup(first: Job, queue: WriteQueue, connection: string): Promise<void> {
    const { database, cache, tuning, revisions, quota } = this.parts;
    const { state: base, release } = await revisions.retainLatest();
    if (this.savedWrites.isApplied(first, connection, base))
      return this.savedWrites.end(first, connection).finally(release);
    // A restore has nothing to work out, so it waits for IndexedDB alone, which is quicker with larger batches.
    const stageBytes = tuning.stageBytes * (first.write.kind === 'restore' ? 4 : 1);
    const writes = withQuotaRecovery(commitWrites(database, base), quota, () => isRemoval(draft), stageBytes);
    const pages = new PageWriter(database, cache, base, stageBytes, writes, () => draft.task.pace());
    const draft: Draft = new Draft(base, pages, tuning, first.write.task);
    const group = new Group(draft, queue);
    let latest = base;
    try {
      // Over the quota, a removal may be saved where its neighbours are not.
      await group.fill(first, !quota.isExceeded);
      queue.setIdle(false);
      if (draft.changesData || draft.needsCheckpoint) {
        try {
          if (!draft.isGroup) await quota.admit(draft);
          const author = { connection, kind: first.write.kind ?? 'write', receipt: group.receipt };
          latest = await commit(draft, author, writes, database, cache);
        } catch (error) {
          revisions.distrust();
          return group.recover(error);
        }
        revisions.advance(latest);
        this.committed.emit(latest);
      }
    } finally {
      await pages.discard();
      release();
      quota.keepReserve(latest.head.usage.bytes);
    }
    group.settle();
  }
}
