import { preloadRoots } from '../dataset/index-reads.js';
import { SixfoldError } from '../errors/error.js';
import { parsePath } from '../rpc/operations.js';
import {
  type EarlyOutcome,
  type Endpoint,
  type Host,
  OTHER_VERSION,
  type Outcome,
  type Scoped,
  toOutcome,
} from '../rpc/protocol.js';
import {
  DEFAULT_TUNING,
  type Durability,
  type OpenChannel,
  type SavedWrite,
  Storage,
  type Tuning,
  type WriteQueue,
} from '../storage/index.js';
import { ignore } from '../tasks/serial.js';
import { Task } from '../tasks/task.js';
import { nextTask } from '../tasks/timers.js';
import { Call } from './call.js';
import { type Catalog, type Feature, Features } from './features.js';
import * as core from './operations.js';
import { replay } from './replay.js';
import { scopeEnded, Session, type SessionSettings } from './session.js';

export interface OpenRequest extends SessionSettings {
  readonly name: string;
  /** A random label, by which the store tells this connection's writes from others. */
  readonly connection: string;
  /** Whether the app runs in a page, and not in a worker. */
  readonly hasPage: boolean;
  readonly opening?: 'to restore';
  readonly durability: Durability;
  readonly cacheBytes: number;
  readonly tuning?: Partial<Tuning>;
  /** Features to fetch meanwhile. */
  readonly expected?: readonly string[];
}

type Steps = AsyncGenerator<unknown, unknown>;
type Handler = (call: Call, request: unknown) => Promise<unknown> | Steps;
type Runner = (feature: Feature) => Promise<unknown>;

interface Running {
  readonly call: Call;
  readonly stream?: Steps;
}

/** Serves one client's calls on one store. */
export class Engine implements Endpoint {
  private session: Session | undefined;
  private closed: { readonly reason: SixfoldError; readonly done: Promise<void> } | undefined;
  private readonly running = new Map<number, Running>();
  private readonly features: Features;

  constructor(
    private readonly host: Host,
    catalog: Catalog,
    private readonly openChannel?: OpenChannel,
  ) {
    this.features = new Features({ ...catalog, core: { title: 'the core', code: core } });
  }

  call(id: number, path: string, request: Scoped): Promise<Outcome> {
    return toOutcome(() => {
      if (path === 'open') return this.open(request as OpenRequest);
      if (path === 'close') return this.close(new SixfoldError('CLOSED', 'The store is closed.'));
      return this.start(new Call(id, this.session!, this.features, request, this.host), path);
    });
  }

  callAll(calls: readonly Parameters<Endpoint['call']>[]): Promise<Outcome[]> {
    const early: EarlyOutcome[] = [];
    let open = calls.length;
    // Calls that share a commit end in the same task, and then need no message but the answer.
    const sendEarly = (): unknown => open > 0 && this.host(0, 'outcomes', early.splice(0)).catch(ignore);
    return Promise.all(
      calls.map(async (call) => {
        const outcome = await this.call(...call);
        if (--open > 0 && early.push([call[0], outcome]) === 1) void nextTask().then(sendEarly);
        return outcome;
      }),
    );
  }

  next(id: number): Promise<Outcome> {
    return toOutcome(() => this.step(id));
  }

  cancel(id: number): Promise<void> {
    return this.stop(id, new SixfoldError('ABORTED', 'The call was cancelled. Nothing was changed.'));
  }

  private async open({
    name,
    connection,
    hasPage,
    opening,
    durability,
    cacheBytes,
    tuning,
    expected = [],
    ...settings
  }: OpenRequest): Promise<void> {
    // One that fails is tried again by the call that needs it.
    for (const feature of expected) this.features.load(feature, new Task()).catch(ignore);
    const ping = (): Promise<unknown> => this.host(0, 'ping', undefined).catch(ignore);
    const page = hasPage
      ? { dismiss: (database: string) => this.host(0, 'dismiss', database).catch(ignore) }
      : undefined;
    const applySaved = (writes: readonly SavedWrite[], queue: WriteQueue): Promise<unknown>[] =>
      replay(this.session!, this.features, writes, queue);
    const storage = await Storage.open(name, {
      client: { connection, ping, page, openChannel: this.openChannel, replay: applySaved },
      opening,
      durability,
      cacheBytes,
      tuning: { ...DEFAULT_TUNING, ...tuning },
    });
    storage.database.gone.subscribe((reason) => void this.close(reason).catch(ignore));
    this.session = new Session(storage, settings, this.features, ping);
  }

  /** Streams, snapshots and transactions end at once. Other calls finish, unless they need the app's input. */
  private close(reason: SixfoldError): Promise<void> {
    const finish = async (): Promise<void> => {
      const streams = [...this.running].filter(([, { stream }]) => stream);
      for (const { call } of this.running.values()) call.stopAsking(reason);
      await Promise.all(streams.map(([id]) => this.stop(id, reason)));
      await this.session?.heldWrites.drained();
      await this.session?.storage.close();
    };
    this.closed ??= { reason, done: finish() };
    return this.closed.done;
  }

  private async start(call: Call, path: string): Promise<unknown> {
    if (this.closed) throw this.closed.reason;
    const [feature, kind, name] = parsePath(path);
    if (!this.features.has(feature)) throw new SixfoldError('WORKER', `The store's worker ${OTHER_VERSION}`);
    const run = (loaded: Feature): Promise<unknown> => this.run(call, loaded[kind]![name] as Handler);
    this.running.set(call.id, { call });
    try {
      const loaded = this.features.peek(feature);
      const load = (): Promise<Feature> => {
        const loading = call.feature(feature);
        loading.catch(ignore);
        return loading;
      };
      if (kind === 'reads') return await (loaded ? run(loaded) : this.holdRead(call, load(), run));
      const { heldWrites, storage } = call.session;
      // A write that no page can save has its best chance if it runs at once.
      if (!call.request.isSmall && name !== 'applySaved') storage.database.pauseFor(0);
      const result = await (loaded && heldWrites.isEmpty ? run(loaded) : heldWrites.hold(call, load(), run));
      if (call.request.scope === undefined) await call.session.noteWrite();
      return result;
    } finally {
      call.dropHeldView();
      if (!this.running.get(call.id)?.stream) this.running.delete(call.id);
    }
  }

  /** A read sees the revision of the moment when it was made, however long its feature takes. */
  private async holdRead(call: Call, loading: Promise<Feature>, run: Runner): Promise<unknown> {
    // The thread would be idle while the feature is fetched.
    if (this.session) await preloadRoots(await call.holdView());
    const feature = await loading;
    call.task.check();
    if (this.closed) throw this.closed.reason;
    return run(feature);
  }

  private async run(call: Call, handler: Handler): Promise<unknown> {
    const result = handler(call, call.request);
    if (!(Symbol.asyncIterator in result)) return result;
    if (this.closed) throw this.closed.reason;
    this.running.set(call.id, { call, stream: result });
    return this.step(call.id);
  }

  private async step(id: number): Promise<IteratorResult<unknown, unknown>> {
    const { call, stream } = this.running.get(id) ?? {};
    if (!call || !stream) throw this.closed?.reason ?? scopeEnded();
    try {
      call.task.check();
      // The time slice runs on: in the app's own thread, no other task may have run since the last step.
      const step = await stream.next();
      if (step.done) this.running.delete(id);
      return step;
    } catch (error) {
      await this.stop(id, error);
      throw error;
    }
  }

  private async stop(id: number, reason: unknown): Promise<void> {
    const { call, stream } = this.running.get(id) ?? {};
    call?.task.cancel(reason);
    this.running.delete(id);
    await stream?.return(undefined);
  }
}
