import { StatusCell } from '../../client/status-cell.js';
import type { Caller } from '../../client/caller.js';
import { hasCode } from '../../errors/error.js';
import { ignore } from '../../tasks/serial.js';
import { nextTask } from '../../tasks/timers.js';
import type { Handle } from '../replica/attachment.js';
import type { Summary } from '../replica/lifecycle.js';
import type { Exchange } from './exchange.js';
import { retryAfterOf } from './http.js';
import { sync } from './operations.js';
import { type Intent, runRound, type SyncReport } from './rounds.js';
import { Schedule, type StartOptions } from './schedule.js';
import type { RemoteStatus } from './status.js';
import { withSyncLock } from './sync-lock.js';
import { type News, Watch } from './watch.js';

const NOTHING: SyncReport = {
  pulled: { added: 0, removed: 0 },
  pushed: { added: 0, removed: 0 },
  conflicts: 0,
};

const RECOVERED = { state: 'idle', error: undefined, retryAt: undefined } as const;

/** Runs a graph's rounds, those asked for and those that are due, and keeps its status and schedule in step. */
export class Driver {
  readonly handle: Handle;
  /** Names the graph's sync lock and its notifications, for all tabs. */
  private readonly name: string;
  private readonly cell: StatusCell<RemoteStatus>;
  private readonly schedule = new Schedule(() => void this.withSyncLock(() => this.runIfDue()).catch(ignore));
  private readonly watch: Watch;

  constructor(
    private readonly caller: Caller,
    { graph, id, resource, pending, conflicts }: Summary,
    private readonly exchange: Exchange,
    readonly isReadOnly: boolean,
  ) {
    this.handle = { graph, id };
    this.name = `sixfold-sync:${id}`;
    const state = resource === 'deleted' ? 'deleted' : 'idle';
    this.cell = new StatusCell<RemoteStatus>({ state, running: false, pending, conflicts });
    this.watch = new Watch(caller, graph, this.name, {
      touched: () => this.notice(),
      online: () => this.schedule.soon(),
      heard: (news) => this.hear(news),
      closed: () => this.end(),
    });
  }

  get status(): RemoteStatus {
    return this.cell.value;
  }

  listen(listener: (status: RemoteStatus) => void): () => void {
    const stop = this.cell.listen(listener);
    this.adjustWatch();
    return () => {
      stop();
      this.adjustWatch();
    };
  }

  start(options: StartOptions): void {
    this.schedule.start(options);
    if (this.status.state === 'detached') this.schedule.stop();
    this.update({});
  }

  stop(): void {
    this.schedule.stop();
    this.update({});
  }

  withSyncLock<T>(work: () => Promise<T>): Promise<T> {
    return withSyncLock(this.name, work);
  }

  round(intent: Intent): Promise<SyncReport> {
    return this.withSyncLock(() => this.run(intent));
  }

  /** The app has changed the attachment itself. */
  async changed(): Promise<void> {
    this.watch.tell({ kind: 'changed' });
    await this.notice();
  }

  private async runIfDue(): Promise<void> {
    await this.refresh();
    // Lets the notification of the tab that had the lock arrive.
    await nextTask();
    const due = this.schedule.take();
    if (due) await this.run({ ...due, pushes: !this.isReadOnly, isUse: false });
  }

  private async run(intent: Intent): Promise<SyncReport> {
    let report: SyncReport | undefined;
    try {
      report = await runRound(this.caller, this.handle, this.exchange, intent, () =>
        this.update({ state: 'syncing' }),
      );
    } catch (error) {
      await this.failed(error);
      throw error;
    }
    if (report) this.schedule.succeeded();
    else this.schedule.skipped();
    await this.notice();
    if (!report) return NOTHING;
    this.watch.tell({ kind: 'succeeded' });
    this.update({ ...RECOVERED, syncedAt: Date.now() });
    return report;
  }

  private async failed(error: unknown): Promise<void> {
    const summary = await this.refresh();
    const isRefused = hasCode(error, 'NETWORK') && (error.status === 401 || error.status === 403);
    const state = isRefused ? 'unauthorized' : summary?.resource === 'deleted' ? 'deleted' : 'error';
    const retryAfterMs = retryAfterOf(error);
    this.schedule.failed(retryAfterMs);
    if (state === 'error') this.watch.tell({ kind: 'failed', retryAfterMs });
    else this.schedule.stop();
    this.update({ state, error });
  }

  private hear(news: News): void {
    if (news.kind === 'failed') {
      this.schedule.failed(news.retryAfterMs);
      return this.update({});
    }
    if (news.kind === 'succeeded') {
      this.schedule.succeeded();
      // Another tab's success says nothing of this one's credentials.
      this.update(this.status.state === 'error' || this.status.state === 'deleted' ? RECOVERED : {});
    }
    void this.notice();
  }

  /** Looks at the graph, and sees to it that what is pending gets sent. */
  private async notice(): Promise<void> {
    const summary = await this.refresh();
    // If the store cannot be read, the round will say why.
    if (!this.isReadOnly && (!summary || summary.pending > 0 || summary.hasOutbox)) this.schedule.edited();
  }

  /** Brings the counts up to date. Resolves to undefined if the store cannot give them. */
  private async refresh(): Promise<Summary | undefined> {
    try {
      const summary = await this.caller.call(sync.read('remoteSummary'), this.handle);
      this.update({ pending: summary.pending, conflicts: summary.conflicts });
      return summary;
    } catch (error) {
      if (hasCode(error, 'CLOSED') || hasCode(error, 'WORKER')) this.end();
      return undefined;
    }
  }

  private end(): void {
    this.schedule.stop();
    this.update({ state: 'detached' });
  }

  /** `detached` is final. */
  private update(changes: Partial<RemoteStatus>): void {
    if (this.status.state === 'detached') return;
    this.cell.update({ ...changes, running: this.schedule.isRunning, retryAt: this.schedule.retryAt });
    this.adjustWatch();
  }

  private adjustWatch(): void {
    const { running, state } = this.status;
    this.watch.setActive((running || this.cell.hasListeners) && state !== 'detached');
  }
}
