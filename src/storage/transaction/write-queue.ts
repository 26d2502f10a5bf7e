import { SixfoldError } from '../../errors/error.js';
import { Serial } from '../../tasks/serial.js';
import type { Task } from '../../tasks/task.js';

const WATCH_MS = 200;

/**
 * Runs one connection's writes in the order they were asked for.
 *
 * A write that is waiting for its app may be waiting for a write that is queued behind it. Nothing in a browser
 * tells that apart from a slow app, so queued writes are refused once the app has been idle for a while.
 */
export class WriteQueue {
  private readonly serial = new Serial();
  /** The writes that have not started. */
  private readonly waiting = new Map<Task, { since: number; timeoutMs: number }>();
  private unfinished = 0;
  private idleSince: number | undefined;
  private watch: ReturnType<typeof setInterval> | undefined;

  /** How long the running write has been waiting for its app. */
  get idleMs(): number {
    return this.idleSince === undefined ? 0 : Date.now() - this.idleSince;
  }

  /** A write that is cancelled while it waits rejects at once. One that has started decides for itself. */
  run<T>(task: Task, write: () => Promise<T>, timeoutMs: number): Promise<T> {
    this.waiting.set(task, { since: Date.now(), timeoutMs });
    if (this.unfinished++ > 0) this.watch ??= setInterval(() => this.refuseStuckWrites(), WATCH_MS);
    let start: () => void;
    const started = new Promise<void>((resolve) => (start = resolve));
    const result = this.serial.run(async () => {
      try {
        this.stopWaiting(task);
        task.check();
        task.resume();
        start();
        return await write();
      } finally {
        this.unfinished--;
      }
    });
    return task.race(started).then(
      () => result,
      (reason: unknown) => {
        this.stopWaiting(task);
        throw reason;
      },
    );
  }

  /** Says that the running write waits for its app from now on, or that it works again. */
  setIdle(isIdle: boolean): void {
    this.idleSince = isIdle ? Date.now() : undefined;
  }

  drained(): Promise<void> {
    return this.serial.drained();
  }

  private stopWaiting(task: Task): void {
    this.waiting.delete(task);
    if (this.waiting.size > 0) return;
    clearInterval(this.watch);
    this.watch = undefined;
  }

  private refuseStuckWrites(): void {
    if (this.idleSince === undefined) return;
    for (const [task, { since, timeoutMs }] of this.waiting) {
      if (Date.now() - Math.max(this.idleSince, since) < timeoutMs) continue;
      task.cancel(
        new SixfoldError(
          'DEADLOCK',
          `This write waited ${timeoutMs} ms for an earlier one that is itself waiting for the app. ` +
            'Inside transaction(), write through its tx argument and not through the store.',
        ),
      );
    }
  }
}
