import { isWebKit } from '../../tasks/browsers.js';
import { ignore } from '../../tasks/serial.js';
import type { Task } from '../../tasks/task.js';
import { errorName, storageError } from '../idb/errors.js';
import { hasLeftEngine } from './left-pages.js';
import type { Notifications } from './notifications.js';
import type { Hold, Locks } from './locks.js';

/** A waiter steals the write lock after this many ticks in which it heard nothing from a writer. */
const SILENT_TICKS = 5;

/** Locks that the browser frees when their tab dies. A frozen tab keeps its own, so the writer sends a heartbeat. */
export class WebLocks implements Locks {
  private readonly writeLockName: string;
  private readonly pinPrefix: string;
  private readonly tickMs: number;

  constructor(
    name: string,
    private readonly notifications: Notifications,
    takeoverMs: number,
    private readonly ping: () => Promise<unknown>,
  ) {
    // The store's name comes last or is quoted, so that no name can pass for another store's lock.
    // Tabs of every release must agree on these names.
    this.writeLockName = `sixfold-turn:${name}`;
    this.pinPrefix = `sixfold-pin:${JSON.stringify(name)}:`;
    this.tickMs = takeoverMs / SILENT_TICKS;
  }

  async lockForWriting(task: Task): Promise<Hold> {
    const hold = (await this.waitInLine(task)) ?? (await request(this.writeLockName, { steal: true }));
    if (this.notifications.hasCompany) this.notifications.send('alive');
    const heartbeat = setInterval(() => hold.lost || this.notifications.send('alive'), this.tickMs);
    void hold.ended.then(() => clearInterval(heartbeat));
    return hold;
  }

  async someoneWrites(): Promise<boolean> {
    return (await heldNames()).includes(this.writeLockName);
  }

  pin(generation: number): Promise<Hold> {
    return request(this.pinPrefix + generation, { mode: 'shared' });
  }

  async oldestPin(): Promise<number> {
    const pins = (await heldNames()).filter((name) => name.startsWith(this.pinPrefix));
    return Math.min(...pins.map((name) => Number(name.slice(this.pinPrefix.length))));
  }

  /** Resolves to undefined if the holder stays silent, or its page was left. */
  private async waitInLine(task: Task): Promise<WebHold | undefined> {
    const giveUp = new AbortController();
    const granted = request(this.writeLockName, { signal: giveUp.signal });
    // Ticks, not the clock: a waiter that was frozen itself must not blame the holder when it wakes.
    let silentTicks = 0;
    // Nor may one whose page is too busy to pass the heartbeat on.
    let isPageFree = true;
    const stopListening = this.notifications.subscribe(
      (notification) => notification === 'want' || (silentTicks = 0),
    );
    let ticker: ReturnType<typeof setInterval> | undefined;
    const silence = new Promise<undefined>((resolve) => {
      // The jitter lets one of several waiters go first.
      const period = this.tickMs * (1 + Math.random() / 5);
      const look = (): unknown =>
        hasLeftEngine(this.writeLockName).then((isLeft) => isLeft && resolve(undefined), ignore);
      ticker = setInterval(() => {
        if (!isPageFree) return;
        isPageFree = false;
        void this.ping().then(() => (isPageFree = true));
        if (++silentTicks === SILENT_TICKS) return resolve(undefined);
        this.notifications.send('want');
        look();
      }, period);
      if (isWebKit()) look();
    });
    this.notifications.send('want');

    let hold: WebHold | undefined;
    try {
      return (hold = await task.race(Promise.race([granted, silence])));
    } finally {
      clearInterval(ticker);
      stopListening();
      if (!hold) {
        giveUp.abort();
        granted.then((late) => late.release(), ignore);
      }
    }
  }
}

interface WebHold extends Hold {
  readonly ended: Promise<unknown>;
}

function request(name: string, options: LockOptions): Promise<WebHold> {
  return new Promise((resolve, reject) => {
    let [isGranted, lost] = [false, false];
    const ended: Promise<unknown> = navigator.locks
      .request(
        name,
        options,
        () =>
          new Promise<void>((free) => {
            if (lost) return free();
            isGranted = true;
            resolve({
              ended,
              get lost() {
                return lost;
              },
              async release() {
                free();
                await ended;
              },
            });
          }),
      )
      .catch((error: unknown) => {
        lost = true;
        // A frozen tab can be given the lock and robbed of it before it wakes.
        if (isGranted || errorName(error) !== 'AbortError' || options.signal?.aborted)
          reject(storageError(error));
        else resolve(request(name, options));
      });
  });
}

async function heldNames(): Promise<string[]> {
  const { held = [] } = await navigator.locks.query();
  return held.map(({ name }) => name ?? '');
}
