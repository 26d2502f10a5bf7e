import type * as RDF from '@rdfjs/types';
import type { Scope } from '../client/scope.js';
import { hasCode, SixfoldError } from '../errors/error.js';
import { BOOLEAN, checkOptions } from '../errors/options.js';
import { ANY_FILTER } from '../matchers/filter.js';
import type { Handle } from '../replica/attachment.js';
import type { Summary } from '../replica/lifecycle.js';
import { ignore } from '../tasks/serial.js';
import { inBackground } from '../tasks/timers.js';
import { decodeQuads, decodeTerm } from '../terms/decode.js';
import { encodeTerm } from '../terms/encode.js';
import { type Conflict, decodeConflict, type Resolution, valuesOf } from './conflict.js';
import type { Exchange } from './exchange.js';
import { retryAfterOf } from './http.js';
import { type Intent, runRound, type SyncReport } from './rounds.js';
import { Schedule, type StartOptions } from './schedule.js';
import { type RemoteStatus, StatusCell } from './status.js';
import { inTurn } from './turns.js';

/** What tabs tell each other of a round, so that one request serves for all of them. */
type News = { readonly failed: boolean; readonly retryAfterMs?: number };

const NOTHING: SyncReport = {
  pulled: { added: 0, removed: 0 },
  pushed: { added: 0, removed: 0 },
  conflicts: 0,
};

/** A local graph and its counterpart on a server. */
export class Remote {
  readonly graph: RDF.Quad_Graph;
  readonly url: string;
  readonly #scope: Scope;
  readonly #handle: Handle;
  readonly #exchange: Exchange;
  readonly #isReadOnly: boolean;
  /** Names the graph's turn and its news, for all tabs. */
  readonly #name: string;
  readonly #status: StatusCell;
  #schedule: Schedule | undefined;
  #watching: { news: BroadcastChannel | undefined; stop(): void } | undefined;

  /** @internal */
  constructor(scope: Scope, summary: Summary, exchange: Exchange, isReadOnly: boolean) {
    const { graph, id, target, resource, pending, conflicts } = summary;
    this.graph = decodeTerm(graph) as RDF.Quad_Graph;
    this.url = target.url;
    this.#scope = scope;
    this.#handle = { graph, id };
    this.#exchange = exchange;
    this.#isReadOnly = isReadOnly;
    this.#name = `sixfold-sync:${id}`;
    this.#status = new StatusCell({
      state: resource === 'deleted' ? 'deleted' : 'idle',
      running: false,
      pending,
      conflicts,
    });
  }

  get status(): RemoteStatus {
    return this.#status.value;
  }

  /** Calls `listener` with each new status. Returns the function that stops it. */
  onStatus(listener: (status: RemoteStatus) => void): () => void {
    const stop = this.#status.listen(listener);
    this.#adjustWatching();
    return () => {
      stop();
      this.#adjustWatching();
    };
  }

  /** Merges the server's changes into the graph, in one commit. */
  pull(): Promise<SyncReport> {
    return this.#round({ pulls: true, pushes: false, isUse: true });
  }

  /** Sends the pending edits, after a pull. With none it does nothing. */
  async push(): Promise<SyncReport> {
    if (this.#isReadOnly) throw new SixfoldError('INVALID_ARGUMENT', 'This remote is read-only.');
    return this.#round({ pulls: false, pushes: true, isUse: true });
  }

  /** Pulls, and then pushes what is pending. */
  sync(): Promise<SyncReport> {
    return this.#round({ pulls: true, pushes: !this.#isReadOnly, isUse: true });
  }

  /** The local edits that the server does not have yet. */
  async pending(): Promise<{ added: RDF.Quad[]; removed: RDF.Quad[] }> {
    const { added, removed } = await this.#scope.call('pendingEdits', this.#handle);
    return { added: decodeQuads(added), removed: decodeQuads(removed) };
  }

  /** The conflicts in which both sides' changes were kept, until they are resolved or one of their values is removed. */
  async conflicts(): Promise<Conflict[]> {
    return (await this.#scope.call('listConflicts', this.#handle)).map(decodeConflict);
  }

  /** Gives a conflict's subject and predicate their values, as a local edit, and takes it off the list. */
  async resolve(conflict: Conflict, resolution: Resolution): Promise<void> {
    const [subject, predicate] = [
      encodeTerm(conflict?.subject, 'subject'),
      encodeTerm(conflict.predicate, 'predicate'),
    ];
    await this.#scope.call('resolveConflict', {
      ...this.#handle,
      subject,
      predicate,
      values: valuesOf(conflict, resolution),
    });
    await this.#refresh();
  }

  /** After the server has deleted the resource: creates it again from the local graph. */
  async recreate(): Promise<SyncReport> {
    await inTurn(this.#name, () => this.#scope.call('recreateRemote', this.#handle));
    return this.sync();
  }

  /** Syncs now, after each local edit, on coming online and at an interval, until `stop`. Failures show in `status`. */
  start(options: StartOptions = {}): void {
    const pushes = !this.#isReadOnly;
    const schedule = new Schedule(
      options,
      (pulls) => void this.#round({ pulls, pushes, isUse: false }).catch(ignore),
    );
    this.#schedule?.stop();
    this.#schedule = schedule;
    this.#status.update({ running: true });
    this.#adjustWatching();
    schedule.soon();
  }

  /** A round that has begun still ends. */
  stop(): void {
    this.#schedule?.stop();
    this.#schedule = undefined;
    this.#status.update({ running: false, retryAt: undefined });
    this.#adjustWatching();
  }

  /** Forgets the server and what was pending. The graph's quads stay, unless `clear` is set. */
  async detach(options: { clear?: boolean } = {}): Promise<void> {
    checkOptions('detach', options, { clear: BOOLEAN });
    await this.#scope.call('detachRemote', { ...this.#handle, removesQuads: options.clear ?? false });
    this.#end();
  }

  #round(intent: Intent): Promise<SyncReport> {
    return inTurn(this.#name, async () => {
      const before = this.status;
      try {
        if (intent.pulls || before.pending > 0) this.#status.update({ state: 'syncing' });
        const report = await runRound(this.#scope, this.#handle, this.#exchange, intent);
        await this.#refresh();
        if (report) this.#succeeded();
        else this.#schedule?.skipped();
        if (!report) this.#status.update({ state: before.state });
        return report ?? NOTHING;
      } catch (error) {
        await this.#failed(error);
        throw error;
      }
    });
  }

  #succeeded(): void {
    this.#schedule?.succeeded(this.status.pending > 0 && !this.#isReadOnly);
    this.#watching?.news?.postMessage({ failed: false } satisfies News);
    this.#status.update({ state: 'idle', error: undefined, retryAt: undefined, syncedAt: Date.now() });
  }

  async #failed(error: unknown): Promise<void> {
    const summary = await this.#refresh();
    if (!summary) return this.#status.update({ error });
    const isRefused = hasCode(error, 'NETWORK') && (error.status === 401 || error.status === 403);
    const state = isRefused ? 'unauthorized' : summary.resource === 'deleted' ? 'deleted' : 'error';
    const retryAfterMs = retryAfterOf(error);
    if (state !== 'error') this.stop();
    else this.#watching?.news?.postMessage({ failed: true, retryAfterMs } satisfies News);
    this.#schedule?.failed(retryAfterMs);
    this.#status.update({ state, error, retryAt: this.#schedule?.retryAt });
  }

  /** Brings the counts up to date. Resolves to undefined if the graph is detached or the store closed. */
  async #refresh(): Promise<Summary | undefined> {
    try {
      const summary = await this.#scope.call('remoteSummary', this.#handle);
      this.#status.update({ pending: summary.pending, conflicts: summary.conflicts });
      return summary;
    } catch (error) {
      if (hasCode(error, 'CLOSED') || hasCode(error, 'WORKER')) this.#end();
      else this.#schedule?.failed();
      if (this.status.state === 'syncing') this.#status.update({ state: 'error', error });
      return undefined;
    }
  }

  #end(): void {
    this.#status.update({ state: 'detached' });
    this.stop();
  }

  /** Watches commits, the network and other tabs for as long as that is of use. */
  #adjustWatching(): void {
    const { ended } = this.#scope.channel;
    const isWanted =
      (this.status.running || this.#status.hasListeners) &&
      this.status.state !== 'detached' &&
      !ended.aborted;
    if (isWanted === (this.#watching !== undefined)) return;
    this.#watching?.stop();
    this.#watching = undefined;
    if (!isWanted) return;

    const touched = async (): Promise<void> => {
      if ((await this.#refresh())?.pending && !this.#isReadOnly) this.#schedule?.edited();
    };
    const patterns = [
      [ANY_FILTER, ANY_FILTER, ANY_FILTER, { op: 'terms' as const, codes: [this.#handle.graph] }],
    ];
    const cursor = this.#scope.cursor('watch', { patterns }, { answers: { touched, ended: ignore } });
    cursor.next().then(touched, ignore);

    const news = typeof BroadcastChannel === 'undefined' ? undefined : new BroadcastChannel(this.#name);
    const life = new AbortController();
    const options = { signal: life.signal };
    news?.addEventListener('message', ({ data }: MessageEvent<News>) => void this.#hear(data), options);
    if (news) inBackground(news);
    globalThis.addEventListener?.('online', () => this.#schedule?.soon(), options);
    ended.addEventListener('abort', () => this.#end(), options);
    const stop = (): void => {
      life.abort();
      news?.close();
      void cursor.cancel();
    };
    this.#watching = { news, stop };
  }

  async #hear({ failed, retryAfterMs }: News): Promise<void> {
    if (failed) return this.#schedule?.failed(retryAfterMs);
    const summary = await this.#refresh();
    if (!summary) return;
    this.#schedule?.succeeded(summary.pending > 0 && !this.#isReadOnly);
    if (this.status.state === 'error')
      this.#status.update({ state: 'idle', error: undefined, retryAt: undefined });
  }
}
