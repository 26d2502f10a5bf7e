import type { Channel } from '../rpc/channel.js';
import {
  dismissFromPage,
  listStashed,
  markPresent,
  PageSavedWrites,
  type SavedWrites,
  stash,
} from '../storage/index.js';
import { isWebKit } from '../tasks/browsers.js';
import { ignore } from '../tasks/serial.js';
import { inBackground } from '../tasks/timers.js';
import { core } from './operations.js';

/** Another tab may hear of a save before IndexedDB has it, and so looks a second time. */
const SECOND_LOOK_MS = 500;
/** Longer than a connection has to stay closed when the quota is exceeded. */
const RECONNECT_MS = 10_000;

/**
 * A worker dies with its page. So a page that is being left saves the small writes that are not confirmed yet, and
 * whichever connection writes or opens next applies them.
 */
export class WriteSaver {
  private readonly database: PageSavedWrites;
  private readonly life = new AbortController();
  /** Whether earlier pages have left writes behind. Never rejects. */
  private readonly found: Promise<boolean>;
  private channel!: Channel;
  private news: BroadcastChannel | undefined;
  private isLeaving = false;
  private unmark: () => void;
  /** The number of the last write that was saved, while any saved one is unconfirmed. */
  private lastSaved = 0;
  /** The saves that IndexedDB has not confirmed. Leaving the page may cut off one that began in `beforeunload`. */
  private readonly underWay = new Set<SavedWrites>();

  /** It connects at once, since there is no time for that when the page is left. */
  constructor(
    private readonly name: string,
    private readonly connection: string,
  ) {
    // The writes to a store that was deleted must not reach a later one of the same name.
    this.database = new PageSavedWrites(name, dismissFromPage, (isDeleted) =>
      isDeleted ? this.stop() : inBackground(setTimeout(() => this.connect(), RECONNECT_MS)),
    );
    this.unmark = markPresent(connection, 'page');
    this.found = this.look();
  }

  /** To be called once the store is open. The first read then sees what was saved. */
  async start(channel: Channel): Promise<void> {
    const options = { signal: this.life.signal };
    this.channel = channel;
    channel.ended.addEventListener('abort', () => this.stop());
    channel.endpoint.added.subscribe(() => this.isLeaving && void Promise.resolve().then(() => this.save()));
    channel.endpoint.confirmed.subscribe(() => this.forgetIfConfirmed());
    this.listen();
    addEventListener('storage', () => listStashed(this.name).length > 0 && this.applySaved(), options);
    if (await this.found) this.askEngine();
  }

  stop(): void {
    this.life.abort();
    this.unmark();
    this.news?.close();
    void this.database.disconnect();
  }

  leave(): void {
    this.isLeaving = this.channel.endpoint.isHolding = true;
    this.unmark();
    for (const record of this.underWay) stash(this.name, record);
    this.save();
  }

  comeBack(): void {
    if (!this.isLeaving) return;
    this.isLeaving = this.channel.endpoint.isHolding = false;
    this.unmark = markPresent(this.connection, 'page');
    this.applySaved();
  }

  save(): void {
    const { connection, lastSaved } = this;
    const writes = [...this.channel.endpoint.unconfirmed.values()].filter(({ number }) => number > lastSaved);
    if (writes.length === 0 || this.life.signal.aborted) return;
    this.lastSaved = writes.at(-1)!.number;
    const record = { connection, first: writes[0].number, savedAt: Date.now(), writes };
    if (this.isLeaving && stash(this.name, record) && isWebKit()) return;
    this.underWay.add(record);
    this.database.save([record]).then(() => this.underWay.delete(record), ignore);
    this.news?.postMessage('saved');
  }

  private forgetIfConfirmed(): void {
    const { connection, lastSaved } = this;
    if (lastSaved === 0) return;
    const [oldest = Infinity] = this.channel.endpoint.unconfirmed.keys();
    if (oldest <= lastSaved) return;
    this.lastSaved = 0;
    this.underWay.clear();
    for (const { record, forget } of listStashed(this.name)) if (record.connection === connection) forget();
    this.database.forget(connection).catch(ignore);
  }

  private listen(): void {
    if (typeof BroadcastChannel === 'undefined') return;
    // Not the engines' channel: a message to its own worker would keep the page out of the back/forward cache.
    this.news = inBackground(new BroadcastChannel(`sixfold-saved:${this.name}`));
    this.news.onmessage = () => {
      this.applySaved();
      inBackground(setTimeout(() => this.applySaved(), SECOND_LOOK_MS));
    };
  }

  private connect(): void {
    if (!this.life.signal.aborted) this.database.connect().catch(ignore);
  }

  private applySaved(): void {
    if (this.isLeaving || this.life.signal.aborted) return;
    void this.look().then((isFound) => isFound && this.askEngine());
  }

  /** Whether any writes are saved. It first moves those of other pages from the stash to IndexedDB. */
  private async look(): Promise<boolean> {
    try {
      const stashed = listStashed(this.name).filter(({ record }) => record.connection !== this.connection);
      if (stashed.length > 0) await this.database.save(stashed.map(({ record }) => record));
      for (const { forget } of stashed) forget();
      return await this.database.hasAny();
    } catch {
      return false;
    }
  }

  /** If that fails, the next write tries again. */
  private askEngine(): void {
    this.channel.call(core.write('applySaved'), {}).catch(ignore);
  }
}
