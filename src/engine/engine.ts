import { SixfoldError } from '../errors/error.js';
import { type Endpoint, type Host, type Outcome, type Scoped, toOutcome } from '../rpc/protocol.js';
import { DEFAULT_TUNING, type Durability, Storage, type Tuning } from '../storage/index.js';
import { ignore } from '../tasks/serial.js';
import { Call } from './call.js';
import type { Libraries } from './libraries.js';
import { OPERATIONS } from './operations.js';
import { scopeEnded, Session, type SessionSettings } from './session.js';

interface OpenRequest extends SessionSettings {
  readonly name: string;
  readonly durability: Durability;
  readonly cacheBytes: number;
  readonly tuning?: Partial<Tuning>;
}

/** The two operations that are not asked of an open store. */
export interface Lifecycle {
  open(call: never, request: OpenRequest): Promise<void>;
  close(call: never): Promise<void>;
}

type Stream = AsyncGenerator<unknown, unknown>;
type Operation = (call: Call, request: unknown) => Promise<unknown> | Stream;

interface Running {
  readonly call: Call;
  readonly stream?: Stream;
}

/** Serves one client's calls on one store. */
export class Engine implements Endpoint {
  private session: Session | undefined;
  private closed: { readonly reason: SixfoldError; readonly done: Promise<void> } | undefined;
  private readonly running = new Map<number, Running>();

  constructor(
    private readonly host: Host,
    private readonly libraries: Libraries,
  ) {}

  call(id: number, operation: string, request: Scoped): Promise<Outcome> {
    return toOutcome(() => {
      if (operation === 'open') return this.open(request as OpenRequest);
      if (operation === 'close') return this.close(new SixfoldError('CLOSED', 'The store is closed.'));
      return this.start(id, OPERATIONS[operation as keyof typeof OPERATIONS] as Operation, request);
    });
  }

  next(id: number): Promise<Outcome> {
    return toOutcome(() => this.step(id));
  }

  cancel(id: number): Promise<void> {
    return this.stop(id, new SixfoldError('ABORTED', 'The call was cancelled. Nothing was changed.'));
  }

  private async open({ name, durability, cacheBytes, tuning, ...settings }: OpenRequest): Promise<void> {
    const storage = await Storage.open(name, {
      durability,
      cacheBytes,
      tuning: { ...DEFAULT_TUNING, ...tuning },
    });
    storage.database.onGone = (reason) => void this.close(reason).catch(ignore);
    this.session = new Session(storage, settings, this.libraries);
  }

  /** Streams, snapshots and transactions end at once. Other calls finish, unless they need the app's input. */
  private close(reason: SixfoldError): Promise<void> {
    const finish = async (): Promise<void> => {
      const streams = [...this.running].filter(([, { stream }]) => stream);
      for (const { call } of this.running.values()) call.stopAsking(reason);
      await Promise.all(streams.map(([id]) => this.stop(id, reason)));
      await this.session?.storage.close();
    };
    this.closed ??= { reason, done: finish() };
    return this.closed.done;
  }

  private async start(id: number, operation: Operation, request: Scoped): Promise<unknown> {
    if (this.closed) throw this.closed.reason;
    const call = new Call(id, this.session!, request, this.host);
    const result = operation(call, request);
    if (Symbol.asyncIterator in result) {
      this.running.set(id, { call, stream: result });
      return this.step(id);
    }
    this.running.set(id, { call });
    return result.finally(() => this.running.delete(id));
  }

  private async step(id: number): Promise<IteratorResult<unknown, unknown>> {
    const { call, stream } = this.running.get(id) ?? {};
    if (!call || !stream) throw this.closed?.reason ?? scopeEnded();
    try {
      call.task.check();
      // The time slice runs on: in the app's own thread, the event loop may have had no turn since the last step.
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
