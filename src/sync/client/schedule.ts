import { AMOUNT, BOOLEAN, checkOptions } from '../../errors/options.js';
import type { Timer } from '../../tasks/timers.js';
import { MAX_TIMER_MS } from '../../tasks/timers.js';

/** The options of `start`. */
export interface StartOptions {
  /** How often the server is asked for its changes. By default 60,000; Infinity for never. */
  intervalMs?: number;
  /** How long after a local edit it is sent, so that a burst goes in one request. By default 500. */
  delayMs?: number;
  /**
   * The wait after a first failure. By default 1,000. Retries use exponential backoff with jitter, up to five minutes
   * apart.
   */
  retryMs?: number;
  /** Whether to pull when a Solid server announces a change. By default true. */
  notifications?: boolean;
}

/** How much a round has done. */
export interface Coverage {
  /** It has read all that the server has. */
  readonly pulled: boolean;
  /** It has also tried again what earlier rounds left over. */
  readonly retried: boolean;
  /** It has left over some edit or document. */
  readonly isPartial: boolean;
}

const DEFAULTS = { intervalMs: 60_000, delayMs: 500, retryMs: 1_000 };
const MAX_BACK_OFF_MS = 300_000;
const MAX_DOUBLINGS = 32;

/** The jitter keeps the clients that failed together from coming back together. */
export function backOff(retryMs: number, earlierFailures: number): number {
  const longest = Math.min(MAX_BACK_OFF_MS, retryMs * 2 ** Math.min(earlierFailures, MAX_DOUBLINGS));
  return longest * (0.5 + Math.random() / 2);
}

/** Decides when the next round of syncing is due. While stopped it still notes what the server asks for. */
export class Schedule {
  isRunning = false;
  private times = DEFAULTS;
  private timer: Timer | undefined;
  private dueAt = Infinity;
  private pullAt = Infinity;
  private failures = 0;
  /** Until then the server has asked to be left alone, and until then this tab backs off. */
  private bannedUntil = 0;
  private restsUntil = 0;
  /** When what is left of a partial failure is tried again. Other work does not wait for that. */
  private redoAt = Infinity;
  private partialFailures = 0;

  constructor(private readonly onDue: () => void) {}

  /** When the next try after a failure is due. */
  get retryAt(): number | undefined {
    if (!this.isRunning) return undefined;
    if (this.failures > 0) return Math.max(this.bannedUntil, this.restsUntil);
    return this.partialFailures > 0 ? this.redoAt : undefined;
  }

  get retryMs(): number {
    return this.times.retryMs;
  }

  start(options: StartOptions): void {
    checkOptions('start', options, {
      intervalMs: AMOUNT,
      delayMs: AMOUNT,
      retryMs: AMOUNT,
      notifications: BOOLEAN,
    });
    const {
      intervalMs = DEFAULTS.intervalMs,
      delayMs = DEFAULTS.delayMs,
      retryMs = DEFAULTS.retryMs,
    } = options;
    this.times = { intervalMs, delayMs, retryMs };
    this.isRunning = true;
    this.failures = 0;
    this.soon();
  }

  stop(): void {
    this.isRunning = false;
    this.setFor(Infinity);
  }

  /**
   * Takes the round that is due, and tells whether it must ask the server even if nothing is pending. Undefined if it
   * is due no longer: while it waited for the sync lock, another round may have done the work, or failed.
   */
  take(): { pulls: boolean; retries: boolean } | undefined {
    const now = Date.now();
    const isDue = this.dueAt <= now;
    this.setFor(isDue ? Infinity : this.dueAt);
    const retries = this.redoAt <= now;
    return isDue ? { pulls: retries || this.pullAt <= now, retries } : undefined;
  }

  /** At the start, and when the device comes online, earlier failures say nothing about the next try. */
  soon(): void {
    this.restsUntil = this.pullAt = this.redoAt = 0;
    this.setFor(0);
  }

  edited(): void {
    this.setFor(Math.min(this.dueAt, Date.now() + this.times.delayMs));
  }

  announced(): void {
    this.setFor(0);
  }

  /** A round has reached the server, in this tab or another. */
  succeeded({ pulled, retried, isPartial }: Coverage): void {
    const now = Date.now();
    this.failures = this.restsUntil = 0;
    if (pulled) this.pullAt = now + this.times.intervalMs;
    if (retried) this.redoAt = Infinity;
    if (isPartial && this.redoAt === Infinity)
      this.redoAt = now + backOff(this.times.retryMs, this.partialFailures++);
    if (this.redoAt === Infinity) this.partialFailures = 0;
    this.setFor(Math.min(this.pullAt, this.redoAt));
  }

  /** A round had nothing to do. */
  skipped(): void {
    this.setFor(Math.min(this.dueAt, this.pullAt, this.redoAt));
  }

  failed(retryAfterMs = 0): void {
    this.restsUntil = Date.now() + backOff(this.times.retryMs, this.failures++);
    this.bannedUntil = Math.max(this.bannedUntil, Date.now() + retryAfterMs);
    this.pullAt = 0;
    this.setFor(0);
  }

  private setFor(time: number): void {
    clearTimeout(this.timer);
    this.dueAt = this.isRunning ? Math.max(time, this.restsUntil, this.bannedUntil) : Infinity;
    if (this.dueAt === Infinity) return;
    this.timer = setTimeout(this.onDue, Math.min(Math.max(0, this.dueAt - Date.now()), MAX_TIMER_MS));
  }
}
