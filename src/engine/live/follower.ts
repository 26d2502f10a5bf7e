import { hasCode } from '../../errors/error.js';
import {
  type CommitFollower,
  positionOf,
  type Retained,
  revisionOf,
  type State,
  statesAfter,
  type Storage,
} from '../../storage/index.js';
import { ignore } from '../../tasks/serial.js';
import { inBackground, nextTask } from '../../tasks/timers.js';

/** The notification of another tab's commit may be lost, so the database is also looked at this often. */
const POLL_MS = 5_000;

/**
 * One commit that changed the data. Without `before`, anything may have changed: the commits that led to `after` are
 * no longer known, or a backup was restored. What it
 * resolves to is called at the moment when the follower has moved on to `after`.
 */
export type OnCommit = (before: State | undefined, after: State) => Promise<() => void>;

/** Goes through every commit of every tab, in order. It keeps the last state that it has seen from being swept. */
export class Follower implements CommitFollower {
  /** What this connection committed, which saves reading it back. */
  private readonly own: State[] = [];
  private readonly waiters: (() => void)[] = [];
  private mustLook = true;
  private running: Promise<void> | undefined;
  private isStopped = false;
  private isPinned = true;
  private readonly unfollow: () => void;
  private readonly poll = inBackground(setInterval(() => this.wake(), POLL_MS));

  constructor(
    private readonly storage: Storage,
    private seen: Retained,
    private readonly onCommit: OnCommit,
  ) {
    this.unfollow = storage.follow(this);
    this.wake();
  }

  /** The state up to which every commit has been announced. */
  get state(): State {
    return this.seen.state;
  }

  stop(): void {
    this.isStopped = true;
    this.unfollow();
    clearInterval(this.poll);
    this.seen.release();
  }

  /** For a tab that is about to be frozen: it must not keep other tabs from reclaiming space. */
  unpin(): void {
    this.isPinned = false;
    this.seen.release();
  }

  /** Catches up after a freeze, with every commit that has not been swept meanwhile. */
  repin(): void {
    this.isPinned = true;
    this.moveTo(this.seen.state);
    this.wake();
  }

  wake(state?: State): void {
    if (state && this.isPinned) this.own.push(state);
    else this.mustLook = true;
    // After a failure the same commit is tried again at the next wake.
    this.running ??= this.run().catch(ignore);
  }

  /** Resolves once it has let go of the checkpoints before `generation`, or has given up for now. */
  async reach(generation: number): Promise<void> {
    await this.until(({ head }) => head.generation >= generation);
  }

  /** Resolves to whether it has announced this revision, or has given up for now. */
  reachRevision(revision: number): Promise<boolean> {
    if (revisionOf(this.state) < revision && !this.own.some((state) => revisionOf(state) >= revision))
      this.wake();
    return this.until((state) => revisionOf(state) >= revision);
  }

  private async until(isReached: (state: State) => boolean): Promise<boolean> {
    while (this.running && !isReached(this.state))
      await new Promise<void>((resolve) => this.waiters.push(resolve));
    return isReached(this.state);
  }

  private notify(): void {
    for (const resolve of this.waiters.splice(0)) resolve();
  }

  private async run(): Promise<void> {
    try {
      // The writer gets its answer first.
      await nextTask();
      while (this.isPinned && !this.isStopped && (this.mustLook || this.own.length > 0)) {
        const states = await this.nextStates();
        try {
          for (const state of states ?? []) await this.pass(this.seen.state, state);
          if (states) continue;
        } catch (error) {
          if (!hasCode(error, 'CONFLICT') && !hasCode(error, 'CORRUPT')) throw error;
        }
        await this.skipToLatest();
      }
    } finally {
      this.running = undefined;
      this.notify();
    }
  }

  private async nextStates(): Promise<State[] | undefined> {
    const { own, storage } = this;
    const next = positionOf(this.seen.state) + 1;
    while (own.length > 0 && positionOf(own[0]) < next) own.shift();
    if (own.length > 0 && positionOf(own[0]) === next) return [own.shift()!];
    if (own.length === 0 && !this.mustLook) return [];
    this.mustLook = false;
    const states = await statesAfter(storage.database, storage.cache, this.seen.state);
    if (states?.length === 0) return states;
    this.mustLook = true;
    // Whoever is told of these commits must not go on to read an older state.
    storage.revisions.distrust();
    return states;
  }

  private async skipToLatest(): Promise<void> {
    const { state, release } = await this.storage.revisions.retainLatest();
    await this.pass(undefined, state).finally(release);
  }

  private async pass(before: State | undefined, after: State): Promise<void> {
    if (this.isStopped) return;
    const isChange = revisionOf(after) > revisionOf(this.seen.state);
    // Its ids stand for other terms.
    const isRestore = after.author?.kind === 'restore';
    const announce = isChange ? await this.onCommit(isRestore ? undefined : before, after) : ignore;
    this.moveTo(after);
    announce();
  }

  private moveTo(state: State): void {
    const previous = this.seen;
    this.seen =
      this.isPinned && !this.isStopped ? this.storage.revisions.retain(state) : { state, release: ignore };
    previous.release();
    this.notify();
  }
}
