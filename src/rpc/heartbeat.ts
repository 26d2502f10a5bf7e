import { ignore } from '../tasks/serial.js';

/** How long the lock is kept after the last call. A page that holds a lock cannot enter the back/forward cache. */
const LINGER_MS = 2_000;

/**
 * A Web Lock that a worker holds while it has work. The browser frees it when the worker dies, which tells a dead
 * worker from one that is too busy to answer.
 */
export class Heartbeat {
  private calls = 0;
  private lastEnd = 0;
  private isHeld = false;

  constructor(private readonly name: string) {}

  async during<T>(work: () => Promise<T>): Promise<T> {
    this.calls++;
    if (!this.isHeld) this.hold();
    try {
      return await work();
    } finally {
      this.calls--;
      this.lastEnd = Date.now();
    }
  }

  private hold(): void {
    this.isHeld = true;
    const untilIdle = new Promise<void>((release) => {
      const watch = setInterval(() => {
        if (this.calls > 0 || Date.now() - this.lastEnd < LINGER_MS) return;
        clearInterval(watch);
        this.isHeld = false;
        release();
      }, LINGER_MS);
    });
    globalThis.navigator?.locks?.request(this.name, { mode: 'shared' }, () => untilIdle).catch(ignore);
  }
}
