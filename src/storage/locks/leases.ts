import { hasCode } from '../../errors/error.js';
import { ignore } from '../../tasks/serial.js';
import type { Task } from '../../tasks/task.js';
import { inBackground, sleep } from '../../tasks/timers.js';
import type { Lease } from '../idb/object-stores.js';
import type { Database } from '../idb/database.js';
import { addLease, deleteLease, type KeyedLease, pruneLeases, renewLease } from '../idb/leases.js';
import type { Hold, Locks } from './locks.js';
import type { Notifications } from './notifications.js';

/** Long enough for a hidden tab, whose timers may run only once a minute. */
const PIN_MS = 180_000;
const RENEWALS_PER_TERM = 5;
const FIRST_POLL_MS = 1;
const LAST_POLL_MS = 100;

interface LeaseHold extends Hold {
  readonly key: number;
}

/**
 * Locks as records that expire unless renewed, for where there are no Web Locks: Node 20 and insecure origins.
 * Keys count up, so the writer whose lease has the lowest key has the write lock.
 */
export class Leases implements Locks {
  /** Leases whose deletion failed. This connection must not wait for them to expire. */
  private readonly givenUp = new Set<number>();

  /** Leases that the quota did not allow. Other connections cannot see them, and so may cause a `CONFLICT`. */
  private readonly unrecorded = new Set<KeyedLease>();

  constructor(
    private readonly database: Database,
    private readonly notifications: Notifications,
    private readonly takeoverMs: number,
  ) {}

  async lockForWriting(task: Task): Promise<Hold> {
    let hold = await this.lease(undefined, this.takeoverMs);
    try {
      for (let poll = FIRST_POLL_MS; ; poll = Math.min(2 * poll, LAST_POLL_MS)) {
        const line = (await this.living()).filter(({ generation }) => generation === undefined);
        if (line[0]?.key === hold.key) return hold;
        if (!line.some(({ key }) => key === hold.key)) {
          await hold.release();
          hold = await this.lease(undefined, this.takeoverMs);
        }
        this.notifications.send('want');
        await task.race(sleep(poll));
      }
    } catch (error) {
      await hold.release();
      throw error;
    }
  }

  async someoneWrites(): Promise<boolean> {
    return (await this.living()).some(({ generation }) => generation === undefined);
  }

  pin(generation: number): Promise<Hold> {
    return this.lease(generation, PIN_MS);
  }

  async oldestPin(): Promise<number> {
    return Math.min(...(await this.living()).map(({ generation }) => generation ?? Infinity));
  }

  /** The leases in order of key. Those that have expired are deleted, which is how their holders find out. */
  private async living(): Promise<KeyedLease[]> {
    const hasEnded = ({ key, expires }: KeyedLease): boolean => expires < Date.now() || this.givenUp.has(key);
    return [...(await pruneLeases(this.database, hasEnded)), ...this.unrecorded];
  }

  /** A site over its quota can still be read, and have data removed. */
  private async lease(generation: number | undefined, termMs: number): Promise<LeaseHold> {
    try {
      return await this.recordLease(generation, termMs);
    } catch (error) {
      if (!hasCode(error, 'QUOTA')) throw error;
      const lease = { generation, expires: Infinity, key: Infinity };
      this.unrecorded.add(lease);
      return { key: lease.key, lost: false, release: async () => void this.unrecorded.delete(lease) };
    }
  }

  private async recordLease(generation: number | undefined, termMs: number): Promise<LeaseHold> {
    const { database, givenUp } = this;
    const fresh = (): Lease => ({ generation, expires: Date.now() + termMs });
    const key = await addLease(database, fresh);
    const hold = {
      key,
      lost: false,
      async release(): Promise<void> {
        clearInterval(renewal);
        await deleteLease(database, key).catch(() => givenUp.add(key));
      },
    };
    const renew = async (): Promise<void> => {
      hold.lost = !(await renewLease(database, key, fresh));
    };
    const renewal = inBackground(setInterval(() => void renew().catch(ignore), termMs / RENEWALS_PER_TERM));
    return hold;
  }
}
