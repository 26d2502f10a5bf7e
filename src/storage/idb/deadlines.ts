import { SixfoldError } from '../../errors/error.js';
import { isWebKit } from '../../tasks/browsers.js';
import { inBackground, type Timer } from '../../tasks/timers.js';

const TICKS = 120;

// Taken now, so that an app's fake timers cannot end a transaction.
const { setInterval, clearInterval } = globalThis;

/** IndexedDB has stopped answering. What was asked of it may yet be done, so it must not simply be asked again. */
export class Unanswered extends SixfoldError {
  constructor(milliseconds: number) {
    super(
      'STORAGE',
      `IndexedDB has not answered for ${milliseconds / 1000} seconds. Reload the page, and close any tab of this ` +
        'site that is frozen. A write that was under way is then there whole or not at all.',
    );
  }
}

/**
 * Gives up on a connection's transactions once none of them has ended for a while. WebKit can hang all of them after a
 * worker was ended in the middle of one. It counts ticks rather than time, so that a tab that was frozen gives up nothing.
 */
export class Deadlines {
  private readonly waits = new Set<(error: Unanswered) => void>();
  private timer: Timer | undefined;
  private ticks = 0;

  /** In WebKit, `dismiss` is called early on, in case a cached page is in the way. */
  constructor(
    private readonly milliseconds: number,
    private readonly dismiss?: () => unknown,
  ) {}

  /** Settles as `work` does, unless the deadline passes first. It then calls `abort`. */
  within<T>(work: Promise<T>, abort: () => void): Promise<T> {
    this.timer ??= inBackground(setInterval(() => this.tick(), this.milliseconds / TICKS));
    return new Promise((resolve, reject) => {
      const giveUp = (error: Unanswered): void => {
        reject(error);
        abort();
      };
      const end = (): void => {
        if (this.waits.delete(giveUp)) this.ticks = 0;
      };
      this.waits.add(giveUp);
      work.then(resolve, reject);
      work.then(end, end);
    });
  }

  private tick(): void {
    if (this.waits.size > 0 && this.ticks % 16 === 1 && isWebKit()) this.dismiss?.();
    if (this.waits.size > 0 && ++this.ticks <= TICKS) return;
    clearInterval(this.timer);
    this.timer = undefined;
    this.ticks = 0;
    const late = [...this.waits];
    this.waits.clear();
    for (const giveUp of late) giveUp(new Unanswered(this.milliseconds));
  }
}
