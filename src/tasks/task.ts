import { nextTask } from './timers.js';

/** How long work may keep the thread before other calls may run. */
const SLICE_MS = 8;

/** Work is long after this many slices. A pause of the whole thread, however long, uses up only one. */
const LONG_SLICES = 32;

/** One piece of long work: it shares its thread with other calls, and can be cancelled. */
export class Task {
  private sliceStart = performance.now();
  private slices = 0;
  private onLong: (() => void) | undefined;
  private cancellation: { reason: unknown } | undefined;
  private readonly waits = new Set<(reason: unknown) => void>();

  get reason(): unknown {
    return this.cancellation?.reason;
  }

  /** About when the work last ran, as `performance.now()` counts. */
  get workedAt(): number {
    return this.sliceStart;
  }

  /** The listener stays for as long as the task does. */
  onCancel(listener: (reason: unknown) => void): void {
    this.waits.add(listener);
  }

  /** The work calls the one listener between its slices, once it has proved long. */
  whenLong(listener: () => void): void {
    this.onLong = listener;
  }

  /** Makes the work throw `reason` at its next `check`, `pace` or `race`. The first reason counts. */
  cancel(reason: unknown): void {
    if (this.cancellation) return;
    this.cancellation = { reason };
    for (const reject of this.waits) reject(reason);
  }

  check(): void {
    if (this.cancellation) throw this.cancellation.reason;
  }

  /** Starts a new time slice, for work that goes on after waiting in a queue. */
  resume(): void {
    this.sliceStart = performance.now();
  }

  /** To be awaited between steps. Gives up the thread if the time slice is used up. */
  pace(): Promise<void> | undefined {
    this.check();
    if (performance.now() - this.sliceStart < SLICE_MS) return undefined;
    return nextTask().then(() => {
      this.resume();
      this.check();
      if (++this.slices >= LONG_SLICES) this.onLong?.();
    });
  }

  /** Waits for something that knows nothing of cancellation. */
  race<T>(promise: Promise<T>): Promise<T> {
    // Not Promise.race: against a promise that stays pending, it would keep every result alive.
    return new Promise((resolve, reject) => {
      if (this.cancellation) reject(this.cancellation.reason);
      this.waits.add(reject);
      void promise.then(resolve, reject).finally(() => this.waits.delete(reject));
    });
  }
}
