import type { Caller } from '../../client/caller.js';
import { StatusCell } from '../../client/status-cell.js';
import { hasCode } from '../../errors/error.js';
import type { Filter } from '../../matchers/filter.js';
import { ignore } from '../../tasks/serial.js';
import { nextTask } from '../../tasks/timers.js';
import type { Standing } from '../replica/containers.js';
import { PartialFailure } from './errors.js';
import { type Http, retryAfterOf } from './http.js';
import { Notifications, type Topics } from './notifications/notifications.js';
import { type Intent, newTally, type SyncReport, type Tally } from './rounds.js';
import { type Coverage, Schedule, type StartOptions } from './schedule.js';
import type { RemoteStatus } from './status.js';
import { lockNameOf, withSyncLock } from './sync-lock.js';
import { type News, Watch } from './watch.js';

/** What is kept in step with a server: one graph, or the documents of a container. */
export interface Replica {
  /** The id of its attachment. */
  readonly id: string;
  readonly graphs: Filter;
  readonly isReadOnly: boolean;
  /** Whether any round reads all that the server has. */
  readonly isOneResource: boolean;
  standing(): Promise<Standing>;
  topics(): Promise<Topics>;
  /** Resolves to whether there was any need to ask the server. If there is, it calls `onBegin` first. */
  runRound(intent: Intent, tally: Tally, onBegin: () => void): Promise<boolean>;
}

const RECOVERED = { state: 'idle', error: undefined } as const;

/** Runs a replica's rounds, those asked for and those that are due, and keeps its status and schedule in step. */
export class Driver {
  /** Names the sync lock and the cross-tab notifications. */
  private readonly name: string;
  private readonly cell: StatusCell<RemoteStatus>;
  private readonly schedule = new Schedule(() => void this.withSyncLock(() => this.runIfDue()).catch(ignore));
  private readonly watch: Watch;
  private readonly notifications: Notifications;
  private wantsNotifications = false;
  /** The URLs for which the server has announced a change, until a round takes them. */
  private announced = new Set<string>();
  /** The partial failure that the status shows until a round has made up for it. */
  private leftOver: unknown;

  constructor(
    caller: Caller,
    http: Http,
    readonly replica: Replica,
    standing: Standing,
  ) {
    this.name = lockNameOf(replica.id);
    const state = standing.isDeleted ? 'deleted' : 'idle';
    this.cell = new StatusCell<RemoteStatus>({ state, running: false, ...countsOf(standing) });
    this.notifications = new Notifications(caller, http, this.name, {
      topics: () => replica.topics(),
      retryMs: () => this.schedule.retryMs,
      announce: (url) => {
        this.announced.add(url);
        this.schedule.announced();
      },
    });
    this.watch = new Watch(caller, replica.graphs, this.name, {
      touched: () => this.notice(),
      online: () => {
        this.schedule.soon();
        this.notifications.reconnect();
      },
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
    this.wantsNotifications = options.notifications ?? true;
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

  /** A round that the app has asked for. */
  round(pulls: boolean, pushes: boolean): Promise<SyncReport> {
    const sends = pushes && !this.replica.isReadOnly;
    return this.withSyncLock(() => this.run({ pulls, pushes: sends, retries: pushes, isUse: true }));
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
    if (!due) return;
    // If the round fails, the next one reads everything.
    const { announced } = this;
    this.announced = new Set();
    await this.run({ ...due, announced, pushes: !this.replica.isReadOnly, isUse: false });
  }

  private async run(intent: Intent): Promise<SyncReport> {
    const tally = newTally();
    let failure: PartialFailure | undefined;
    try {
      if (!(await this.replica.runRound(intent, tally, () => this.update({ state: 'syncing' })))) {
        this.schedule.skipped();
        await this.notice();
        return tally;
      }
    } catch (error) {
      if (error instanceof PartialFailure) failure = error;
      else {
        await this.failed(error);
        throw error;
      }
    }
    const pulled = intent.pulls || this.replica.isOneResource;
    const coverage = { pulled, retried: pulled && intent.retries, isPartial: failure !== undefined };
    await this.succeeded(coverage, failure);
    this.watch.tell({ kind: 'succeeded', coverage });
    this.update({ ...this.restingState(), ...(!failure && { syncedAt: Date.now() }) });
    if (failure) throw failure;
    return tally;
  }

  private async succeeded(coverage: Coverage, failure?: unknown): Promise<void> {
    this.schedule.succeeded(coverage);
    this.notifications.refresh();
    await this.notice();
    const isClear = coverage.pulled && !coverage.isPartial && !this.status.rejected;
    this.leftOver = failure ?? (isClear ? undefined : this.leftOver);
  }

  private restingState(): Partial<RemoteStatus> {
    return this.leftOver ? { state: 'error', error: this.leftOver } : RECOVERED;
  }

  private async failed(error: unknown): Promise<void> {
    const standing = await this.refresh();
    const isRefused = hasCode(error, 'NETWORK') && (error.status === 401 || error.status === 403);
    const state = isRefused ? 'unauthorized' : standing?.isDeleted ? 'deleted' : 'error';
    const retryAfterMs = retryAfterOf(error);
    this.schedule.failed(retryAfterMs);
    if (state === 'error') this.watch.tell({ kind: 'failed', retryAfterMs });
    else this.schedule.stop();
    this.update({ state, error });
  }

  private hear(news: News): void {
    if (news.kind === 'changed') return void this.notice();
    if (news.kind === 'failed') {
      this.schedule.failed(news.retryAfterMs);
      return this.update({});
    }
    // Another tab's success says nothing of this one's credentials.
    void this.succeeded(news.coverage).then(() =>
      this.update(
        this.status.state === 'error' || this.status.state === 'deleted' ? this.restingState() : {},
      ),
    );
  }

  /** Looks at the replica, and sees to it that what is pending gets sent. */
  private async notice(): Promise<void> {
    const { rejected } = this.status;
    const standing = await this.refresh();
    // If the store cannot be read, the round will say why.
    if (!this.replica.isReadOnly && (!standing || standing.hasWork)) this.schedule.edited();
    if (this.announced.size > 0) this.schedule.announced();
    if (rejected && standing?.rejected === 0 && this.leftOver) {
      // The app has changed or undone what the server would not take.
      const isShown = this.status.error === this.leftOver;
      this.leftOver = undefined;
      if (isShown && this.status.state === 'error') this.update(RECOVERED);
    }
  }

  /** Brings the counts up to date. Resolves to undefined if the store cannot give them. */
  private async refresh(): Promise<Standing | undefined> {
    try {
      const standing = await this.replica.standing();
      this.update({ ...(this.status.rejected && { rejected: undefined }), ...countsOf(standing) });
      return standing;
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
    this.notifications.setActive(running && this.wantsNotifications);
  }
}

const countsOf = ({
  pending,
  conflicts,
  rejected,
}: Standing): Pick<RemoteStatus, 'pending' | 'conflicts' | 'rejected'> => ({
  pending,
  conflicts,
  ...(rejected > 0 && { rejected }),
});
