import { AMOUNT, checkOptions } from '../errors/options.js';
import type { Timer } from '../tasks/timers.js';

export interface StartOptions {
  /** How often the server is asked for its changes. By default 60,000; Infinity for never. */
  intervalMs?: number;
  /** How long after a local edit it is sent, so that a burst goes in one request. By default 500. */
  delayMs?: number;
  /** The wait after the first failure, which doubles with each further one up to five minutes. By default 1,000. */
  retryMs?: number;
}

const MAX_BACK_OFF_MS = 300_000;
const MAX_TIMER_MS = 2 ** 31 - 1;

/** Decides when the next round of syncing is due. */
export class Schedule {
  private readonly times: Required<StartOptions>;
  private timer: Timer | undefined;
  private dueAt = Infinity;
  private pullAt = Infinity;
  private failures = 0;
  /** Until then the server has asked to be left alone, and until then this tab backs off. */
  private bannedUntil = 0;
  private restsUntil = 0;
  private wantsPull = false;

  /** `run` is told whether the round must ask the server even if nothing is pending. */
  constructor(
    options: StartOptions,
    private readonly run: (wantsPull: boolean) => void,
  ) {
    checkOptions('start', options, { intervalMs: AMOUNT, delayMs: AMOUNT, retryMs: AMOUNT });
    const { intervalMs = 60_000, delayMs = 500, retryMs = 1_000 } = options;
    this.times = { intervalMs, delayMs, retryMs };
  }

  /** When the next try after a failure is due. */
  get retryAt(): number | undefined {
    return this.failures > 0 ? Math.max(this.bannedUntil, this.restsUntil) : undefined;
  }

  /** At the start, and when the device comes online, earlier failures say nothing about the next try. */
  soon(): void {
    this.restsUntil = 0;
    this.wantsPull = true;
    this.setFor(Date.now());
  }

  edited(): void {
    this.setFor(Math.min(this.dueAt, Date.now() + this.times.delayMs));
  }

  /** A round has succeeded, in this tab or another. */
  succeeded(isPending: boolean): void {
    this.failures = this.restsUntil = 0;
    this.pullAt = Date.now() + this.times.intervalMs;
    this.setFor(Math.min(this.pullAt, isPending ? Date.now() + this.times.delayMs : Infinity));
  }

  /** A round had nothing to do. */
  skipped(): void {
    this.setFor(Math.min(this.dueAt, this.pullAt));
  }

  failed(retryAfterMs = 0): void {
    const backOff = Math.min(MAX_BACK_OFF_MS, this.times.retryMs * 2 ** this.failures++);
    // The jitter keeps the clients that failed together from coming back together.
    this.restsUntil = Date.now() + backOff * (0.5 + Math.random() / 2);
    this.bannedUntil = Math.max(this.bannedUntil, Date.now() + retryAfterMs);
    this.wantsPull = true;
    this.setFor(0);
  }

  stop(): void {
    clearTimeout(this.timer);
  }

  private setFor(time: number): void {
    clearTimeout(this.timer);
    this.dueAt = Math.max(time, this.restsUntil, this.bannedUntil);
    if (this.dueAt === Infinity) return;
    this.timer = setTimeout(() => this.fire(), Math.min(this.dueAt - Date.now(), MAX_TIMER_MS));
  }

  private fire(): void {
    const wantsPull = this.wantsPull || this.pullAt <= this.dueAt;
    this.wantsPull = false;
    this.dueAt = Infinity;
    this.run(wantsPull);
  }
}
