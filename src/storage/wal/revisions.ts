import { Serial } from '../../tasks/serial.js';
import { inBackground, type Timer } from '../../tasks/timers.js';
import { readLog } from '../idb/log.js';
import type { Database } from '../idb/database.js';
import type { Pins } from '../locks/pins.js';
import type { PageCache } from '../pages/page-cache.js';
import { PageReader } from '../pages/page-reader.js';
import { positionOf, replay, type State, stateOfHead } from './state.js';

/** How long the latest known state is used without a look at the database, if no notification says it is outdated. */
const TRUST_MS = 1_000;

/** A state whose pages stay until it is released. */
export interface Retained {
  readonly state: State;
  readonly release: () => void;
}

/**
 * Knows the latest state, and hands it to readers. While the connection is busy it keeps that state pinned, so
 * that a read costs no lock and no IndexedDB request. An idle connection pins nothing.
 */
export class Revisions {
  private latest: State | undefined;
  private standingPin: (() => void) | undefined;
  private checkedAt = 0;
  /** Notifications received, and how many of them the latest state is known to reflect. */
  private notifications = 0;
  private notificationsSeen = 0;
  private expiry: Timer | undefined;
  private readonly refreshes = new Serial();

  constructor(
    private readonly database: Database,
    private readonly cache: PageCache,
    private readonly pins: Pins,
  ) {}

  get generation(): number {
    return this.latest?.head.generation ?? 0;
  }

  async retainLatest(): Promise<Retained> {
    if (this.isTrusted()) return this.retain(this.latest!);
    return this.refreshes.run(async () => (this.isTrusted() ? this.retain(this.latest!) : this.refresh()));
  }

  /** Precondition: the state is retained already, or is the latest. */
  retain(state: State): Retained {
    return { state, release: this.pins.retain(state.head.generation) };
  }

  /** Makes the next reader look at the database. */
  distrust(): void {
    this.notifications++;
  }

  /** Precondition: the state was the latest a moment ago, and it or an earlier one is retained. */
  advance(state: State): void {
    if (!this.latest || positionOf(state) > positionOf(this.latest)) this.latest = state;
    const previous = this.standingPin;
    this.standingPin = this.pins.retain(this.generation);
    previous?.();
    this.checkedAt = Date.now();
    this.expiry ??= this.expireLater();
  }

  unpin(): void {
    clearTimeout(this.expiry);
    this.standingPin?.();
    this.standingPin = this.expiry = undefined;
  }

  private isTrusted(): boolean {
    const age = Date.now() - this.checkedAt;
    return (
      this.standingPin !== undefined &&
      this.notificationsSeen === this.notifications &&
      age >= 0 &&
      age < TRUST_MS
    );
  }

  private async refresh(): Promise<Retained> {
    const { latest: known, notifications, generation } = this;
    // The pin comes first. It covers whichever later checkpoint the read finds.
    const release = this.pins.retain(generation);
    try {
      await this.pins.held(generation);
      const { head, entries } = await readLog(this.database, known);
      const checkpoint =
        known?.head.generation === head.generation
          ? known
          : stateOfHead(head, new PageReader(this.database, this.cache, head.generation));
      this.advance(replay(checkpoint, entries));
      this.notificationsSeen = notifications;
      return this.retain(this.latest!);
    } finally {
      release();
    }
  }

  private expireLater(): Timer {
    const { checkedAt } = this;
    const expire = (): void => {
      if (this.checkedAt === checkedAt) this.unpin();
      else this.expiry = this.expireLater();
    };
    return inBackground(setTimeout(expire, 2 * TRUST_MS));
  }
}
