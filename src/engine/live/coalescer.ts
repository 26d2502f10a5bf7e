import { ignore } from '../../tasks/serial.js';
import type { Timer } from '../../tasks/timers.js';

// Taken now, so that an app's fake timers cannot stall the engine.
const { setTimeout, clearTimeout } = globalThis;

/** Runs a job once for any number of requests, never twice at a time, and with a rest between two runs. */
export class Coalescer {
  private isDue = false;
  private isBusy = false;
  private restMs = 0;
  private endedAt = -Infinity;
  private timer: Timer | undefined;

  /** `restAfter` gives the rest for the time that a run took. */
  constructor(
    private readonly job: () => Promise<unknown>,
    private readonly restAfter: (runMs: number) => number = () => 0,
  ) {}

  /** The job starts at once if it has had its rest. In any case a run starts after this call. */
  request(): void {
    this.isDue = true;
    if (this.isBusy) return;
    this.isBusy = true;
    const wait = Math.min(this.restMs, this.endedAt + this.restMs - performance.now());
    if (wait > 0) this.timer = setTimeout(() => void this.run(), wait);
    else void this.run();
  }

  /** Drops the run that is due. */
  cancel(): void {
    clearTimeout(this.timer);
    this.isDue = false;
  }

  private async run(): Promise<void> {
    this.isDue = false;
    const startedAt = performance.now();
    await this.job().catch(ignore);
    this.endedAt = performance.now();
    this.restMs = this.restAfter(this.endedAt - startedAt);
    this.isBusy = false;
    if (this.isDue) this.request();
  }
}
