import { Task } from '../../tasks/task.js';
import { inBackground, type Timer } from '../../tasks/timers.js';
import type { Notifications } from './notifications.js';
import type { Hold, Locks } from './locks.js';

/** How long the lock is kept after a write, in case another follows. */
const LINGER_MS = 100;

/** How long it is kept at most between writes, in case a waiter's notification was lost. */
const MAX_HOLD_MS = 1_000;

/** This connection's hold on the write lock. It lingers, so that a series of writes pays for it once. */
export class WriteLock {
  private hold: Hold | undefined;
  private takenAt = 0;
  private usedAt = 0;
  private inUse = false;
  private wanted = false;
  private linger: Timer | undefined;
  private waiting: Task | undefined;
  private releasing: Promise<void> | undefined;

  /** `isStalled` tells whether the write in progress has waited for its app for too long. */
  constructor(
    private readonly locks: Locks,
    notifications: Notifications,
    private readonly isStalled: () => boolean,
  ) {
    notifications.subscribe((notification) => notification === 'want' && this.giveWay());
  }

  /** Releases the lock as soon as no write is using it. */
  giveWay(): void {
    this.wanted = true;
    if (!this.inUse || this.isStalled()) void this.release();
  }

  /** Makes a `begin` that is waiting return without the lock. */
  withdraw(): void {
    this.waiting?.cancel(this);
  }

  /** Returns whether the lock was taken anew, in which case others may have written meanwhile. Undefined if withdrawn. */
  async begin(task: Task): Promise<boolean | undefined> {
    this.inUse = true;
    if (this.hold && !this.hold.lost) return false;
    const waiting = (this.waiting = new Task());
    task.check();
    task.onCancel((reason) => waiting.cancel(reason));
    try {
      await this.release();
      waiting.check();
      this.hold = await this.locks.lockForWriting(waiting);
    } catch (error) {
      if (error === this) return undefined;
      throw error;
    }
    this.takenAt = Date.now();
    return true;
  }

  end(): void {
    this.inUse = false;
    this.usedAt = Date.now();
    if (this.wanted || this.usedAt - this.takenAt > MAX_HOLD_MS) void this.release();
    else this.linger ??= this.releaseAfter(LINGER_MS);
  }

  async release(): Promise<void> {
    clearTimeout(this.linger);
    this.linger = undefined;
    if (this.hold) {
      this.releasing = this.hold.release();
      this.hold = undefined;
      this.wanted = false;
    }
    await this.releasing;
  }

  /** One timer serves a series of writes, since setting it anew is a noticeable part of a small one. */
  private releaseAfter(ms: number): Timer {
    const { usedAt } = this;
    const expire = (): void => {
      this.linger = undefined;
      if (this.inUse) return;
      if (this.usedAt === usedAt) void this.release();
      else this.linger = this.releaseAfter(Math.min(LINGER_MS, this.usedAt + LINGER_MS - Date.now()));
    };
    return inBackground(setTimeout(expire, ms));
  }
}
