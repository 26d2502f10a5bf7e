import type { Outcome } from '../../errors/envelope.js';
import { ignore } from '../../tasks/serial.js';
import type { Task } from '../../tasks/task.js';
import { GroupFull } from './draft.js';
import { type StallSettings, StallWatch } from './stall-watch.js';
import type { Write } from './write.js';

/** A write, from when it is queued until it has ended. */
export class Job {
  hasEnded = false;
  isRunning = false;
  /** Whether there is no telling when it ends, as with a transaction or a load. */
  isOpenEnded: boolean;
  /** What a failed attempt has ruled out. */
  mayJoin: boolean;
  mayMerge: boolean;
  /** Its outcome in a commit that seemed to fail, and may have been saved all the same. */
  tentative: Outcome | undefined;
  /** The reads that start between it and the next write. */
  readers: (() => Promise<unknown>)[] | undefined;

  constructor(
    readonly write: Write,
    private readonly resolve: (result: unknown) => void,
    private readonly reject: (error: unknown) => void,
  ) {
    this.isOpenEnded = !write.isRepeatable;
    this.mayJoin = write.mayJoin ?? false;
    this.mayMerge = write.merge !== undefined;
  }

  succeed(result: unknown): void {
    this.hasEnded = true;
    this.resolve(result);
  }

  fail(error: unknown): void {
    this.hasEnded = true;
    this.reject(error);
  }
}

/** Runs one connection's writes in the order they were asked for, and starts reads at their places among them. */
export class WriteQueue {
  /** A job stays until it has ended and its readers have started. */
  private readonly jobs: Job[] = [];
  private readonly stallWatch: StallWatch;
  private working: Promise<void> | undefined;
  /** Whether the first job waits for a transaction or a load of another connection. */
  private isBlocked = false;

  /** `run` ends a job, and may end those that follow it too. If it throws, the job fails. */
  constructor(
    private readonly run: (job: Job, queue: WriteQueue) => Promise<void>,
    settings: StallSettings,
  ) {
    const isAwaited = (): boolean =>
      this.jobs.some((job) => !job.isRunning && !job.hasEnded && !job.write.isBackground);
    this.stallWatch = new StallWatch(settings, isAwaited);
  }

  /** How long the running write has been waiting for its app. */
  get idleMs(): number {
    return this.stallWatch.idleMs;
  }

  /** Whether the running write is a transaction or a load. */
  get isOpenEnded(): boolean {
    const [first] = this.jobs;
    return first !== undefined && first.isRunning && first.isOpenEnded;
  }

  /** Whether any of the app's writes is of a kind that its page cannot save. */
  get hasUnsaved(): boolean {
    return this.jobs.some(({ write }) => !write.number && !write.isBackground);
  }

  /** A write that is cancelled while it waits rejects at once. One that has started decides for itself. */
  add<T>(write: Write<T>, isUrgent = false): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      write.task.check();
      const job = new Job(write, resolve as (result: unknown) => void, reject);
      write.task.onCancel((reason) => job.isRunning || job.fail(reason));
      if (write.isUnbounded) write.task.whenLong(() => this.noteLong(job));
      if (isUrgent) this.jobs.splice(this.jobs.findLastIndex(({ isRunning }) => isRunning) + 1, 0, job);
      else this.jobs.push(job);
      this.stallWatch.watch();
      this.working ??= this.work();
    });
  }

  /**
   * Calls `start` after the small writes that are queued now, and before the next write. It does not wait for a
   * transaction or a load, nor for the writes behind one.
   */
  read<T>(start: () => Promise<T>): Promise<T> {
    let last: Job | undefined;
    for (const job of this.isBlocked ? [] : this.jobs) {
      if (job.hasEnded) continue;
      if (job.isOpenEnded) break;
      if (job.write.isSmall) last = job;
    }
    if (!last) return start();
    return new Promise((resolve, reject) => (last.readers ??= []).push(() => start().then(resolve, reject)));
  }

  /** The job that may share a commit with this one, if any. The queue then counts it as running. */
  takeAfter(job: Job, accepts: (next: Job) => boolean): Job | undefined {
    const next = this.jobs[this.jobs.indexOf(job) + 1];
    if (job.readers || !next?.mayJoin || next.hasEnded || !accepts(next)) return undefined;
    next.isRunning = true;
    return next;
  }

  /**
   * Says that the running write waits for its app from now on, or that it works again. With `task`, only if that is the
   * write's. It is not idle while one of the `helpers` works.
   */
  setIdle(isIdle: boolean, task?: Task, helpers?: Iterable<Task>): void {
    const [first] = this.jobs;
    if (!first?.isRunning || (task && task !== first.write.task)) return;
    this.stallWatch.setIdle(isIdle ? first.write.task : undefined, helpers);
    if (isIdle) this.noteLong(first);
  }

  setBlocked(isBlocked: boolean): void {
    this.isBlocked = isBlocked;
    if (isBlocked) void this.startReaders(this.jobs);
  }

  /** Resolves once no write is left. */
  async drained(): Promise<void> {
    await this.working;
  }

  /** Reads stop waiting for the job. If it has joined other writes, it leaves them and starts again alone. */
  private noteLong(job: Job): void {
    if (job !== this.jobs[0]) throw new GroupFull();
    if (job.isOpenEnded) return;
    job.isOpenEnded = true;
    void this.startReaders(this.jobs);
  }

  private async work(): Promise<void> {
    // The writes that are made at the same moment get to share a commit.
    await undefined;
    for (let job; (job = this.jobs[0]);) {
      if (!job.hasEnded) await this.start(job);
      let ended = 0;
      while (this.jobs[ended]?.hasEnded) ended++;
      for (let at = ended; this.jobs[at]?.isRunning; at++) this.jobs[at].isRunning = false;
      const done = this.jobs.splice(0, ended);
      if (done.some(({ readers }) => readers)) await this.startReaders(done);
    }
    this.working = undefined;
  }

  private async start(job: Job): Promise<void> {
    try {
      job.isRunning = true;
      job.write.task.check();
      job.write.task.resume();
      await this.run(job, this);
    } catch (error) {
      job.fail(error);
    }
    this.stallWatch.setIdle(undefined);
  }

  private startReaders(jobs: readonly Job[]): Promise<unknown> {
    const readers = jobs.flatMap(({ readers }) => readers ?? []);
    for (const job of jobs) job.readers = undefined;
    return Promise.all(readers.map((start) => start().catch(ignore)));
  }
}
