import { SixfoldError } from '../../errors/error.js';
import type { Task } from '../../tasks/task.js';
import type { Timer } from '../../tasks/timers.js';

export interface StallSettings {
  readonly stallMs: number;
  /** Resolves once the app's thread is free to run code. */
  ping(): Promise<unknown>;
}

const TICKS = 30;

/**
 * Ends a write that waits for its app while other writes wait for it. The app may be waiting for one of those, and
 * nothing in a browser tells that from a slow app. Only time in which the app's thread answers counts, so a busy or
 * frozen page is never the reason.
 */
export class StallWatch {
  private idle: { readonly task: Task; readonly since: number; readonly helpers: Iterable<Task> } | undefined;
  private timer: Timer | undefined;
  private ticks = 0;

  /** `isAwaited` tells whether any of the app's writes is waiting. */
  constructor(
    private readonly settings: StallSettings,
    private readonly isAwaited: () => boolean,
  ) {}

  get idleMs(): number {
    if (!this.idle) return 0;
    let { since } = this.idle;
    for (const { workedAt } of this.idle.helpers) since = Math.max(since, workedAt);
    return performance.now() - since;
  }

  setIdle(task: Task | undefined, helpers: Iterable<Task> = []): void {
    this.idle = task && { task, since: performance.now(), helpers };
    this.ticks = 0;
    if (task) return this.watch();
    if (this.timer !== undefined) clearTimeout(this.timer);
    this.timer = undefined;
  }

  /** To be called when a write starts to wait. */
  watch(): void {
    if (!this.idle || this.timer !== undefined || !this.isAwaited()) return;
    const timer = (this.timer = setTimeout(async () => {
      await this.settings.ping();
      if (this.timer === timer) this.tick();
    }, this.settings.stallMs / TICKS));
  }

  private tick(): void {
    const { stallMs } = this.settings;
    this.timer = undefined;
    this.ticks = this.isAwaited() && this.idleMs >= stallMs / TICKS ? this.ticks + 1 : 0;
    if (this.ticks < TICKS || this.idleMs < stallMs) return this.watch();
    this.idle!.task.cancel(
      new SixfoldError(
        'DEADLOCK',
        `This transaction or load was idle for ${stallMs / 1000} s while other writes waited, and was rolled back. ` +
          'Inside transaction(), write through its tx argument and not through the store, and fetch slow data before it.',
      ),
    );
  }
}
