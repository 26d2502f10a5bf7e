/** Calls to the engine: their numbers, their errors, their cancellation, and the questions that they ask back. */
import { messageOf } from '../errors/describe.js';
import { hasCode, SixfoldError } from '../errors/error.js';
import { dismissFromPage } from '../storage/index.js';
import { ignore } from '../tasks/serial.js';
import type { Fetch } from './fetch.js';
import type { Connect, Link, LinkUser } from './link.js';
import type {
  CallSignature,
  OperationPath,
  RequestOf,
  ResultOf,
  StepOf,
  StreamSignature,
} from './operations.js';
import {
  type EarlyOutcome,
  fromOutcome,
  type Host,
  type Limits,
  type Outcome,
  type Questions,
  type Scoped,
  toOutcome,
} from './protocol.js';
import { SmallWrites } from './small-writes.js';

interface ChannelSettings {
  readonly fetch: Fetch | undefined;
  readonly limits: Limits;
}

export interface CallOptions {
  readonly signal?: AbortSignal;
  readonly answers?: Partial<Questions> & Record<string, ((question: never) => unknown) | undefined>;
  /** Called when the call has ended, whichever way. */
  readonly onEnd?: () => void;
  /** Called if the engine is lost while the call is open. */
  readonly onFailure?: (error: SixfoldError) => void;
}

/** An open stream of the engine. It starts at the first `next`, of which only one may be pending at a time. */
export interface Cursor<Step> {
  readonly id: number;
  next(): Promise<Step>;
  /** Never rejects. */
  cancel(): Promise<void>;
}

interface Pending extends CallOptions {
  /** What the app's own code threw while it answered. The call ends in this, unchanged. */
  thrown?: { readonly error: unknown };
  stopListening?(): void;
}

export function aborted(signal: AbortSignal): SixfoldError {
  return new SixfoldError('ABORTED', 'The call was cancelled. Nothing was changed.', {
    cause: signal.reason,
  });
}

export class Channel implements LinkUser {
  /** The engine, as all calls reach it. */
  endpoint!: SmallWrites;
  private link!: Link;
  private lastId = 0;
  private readonly pending = new Map<number, Pending>();
  private readonly waits = new Set<(error: unknown) => void>();
  private failure: SixfoldError | undefined;
  private readonly life = new AbortController();
  /** Whether the app has asked to close the store. */
  isClosing = false;

  private constructor(readonly settings: ChannelSettings) {}

  static async open(connect: Connect, settings: ChannelSettings): Promise<Channel> {
    const channel = new Channel(settings);
    channel.link = await connect(channel);
    channel.endpoint = new SmallWrites(channel.link.endpoint);
    return channel;
  }

  get ended(): AbortSignal {
    return this.life.signal;
  }

  get isWaiting(): boolean {
    return this.waits.size > 0;
  }

  get isListening(): boolean {
    return [...this.pending.values()].some(({ onFailure }) => onFailure);
  }

  readonly host: Host = (id, topic, question) =>
    toOutcome(async () => {
      if (id === 0) {
        if (topic === 'outcomes') this.endpoint.answer(question as EarlyOutcome[]);
        return topic === 'dismiss' ? dismissFromPage(question as string) : undefined;
      }
      const pending = this.pending.get(id);
      try {
        return await pending!.answers![topic]!(question as never);
      } catch (error) {
        // The engine may get over a failed request, as SILENT does.
        if (topic === 'fetch' || topic === 'body') throw error;
        if (pending) pending.thrown ??= { error };
        throw new SixfoldError('ABORTED', "The app's own code failed.");
      }
    });

  /** Rejects every pending and later call. */
  fail(error: SixfoldError): void {
    if (this.failure) return;
    this.failure = error;
    this.link.dispose();
    this.life.abort(error);
    for (const reject of this.waits) reject(error);
    for (const { onFailure } of this.pending.values()) onFailure?.(error);
  }

  async call<Signature extends CallSignature>(
    path: OperationPath<Signature>,
    request: RequestOf<Signature> & Scoped,
    options: CallOptions = {},
  ): Promise<ResultOf<Signature>> {
    const id = ++this.lastId;
    this.begin(id, options);
    try {
      return (await this.send(id, () => this.endpoint.call(id, path, request))) as ResultOf<Signature>;
    } finally {
      this.end(id);
    }
  }

  cursor<Signature extends StreamSignature>(
    path: OperationPath<Signature>,
    request: RequestOf<Signature> & Scoped,
    options: CallOptions = {},
  ): Cursor<StepOf<Signature>> {
    const id = ++this.lastId;
    const { endpoint } = this;
    let hasStarted = false;
    const next = async (): Promise<StepOf<Signature>> => {
      const isFirst = !hasStarted;
      hasStarted = true;
      try {
        if (isFirst) this.begin(id, options);
        else if (options.signal?.aborted) throw aborted(options.signal);
        const sent = this.send(id, () => (isFirst ? endpoint.call(id, path, request) : endpoint.next(id)));
        // A stream that has a signal changes nothing, so its end need not wait for an engine in the middle of a step.
        const step = await (options.signal ? unlessAborted(sent, options.signal) : sent);
        if ((step as StepOf<Signature>).done) this.end(id);
        return step as StepOf<Signature>;
      } catch (error) {
        this.end(id);
        throw error;
      }
    };
    const cancel = async (): Promise<void> => {
      if (this.end(id)) await this.wait(() => endpoint.cancel(id)).catch(ignore);
    };
    return { id, next, cancel };
  }

  private begin(id: number, options: CallOptions): void {
    const { signal } = options;
    const pending: Pending = { ...options };
    if (signal) {
      if (signal.aborted) throw aborted(signal);
      // The engine has the last word: a write that it has committed by now succeeds.
      const cancel = (): void => void this.wait(() => this.endpoint.cancel(id)).catch(ignore);
      signal.addEventListener('abort', cancel);
      pending.stopListening = () => signal.removeEventListener('abort', cancel);
    }
    this.pending.set(id, pending);
  }

  private end(id: number): boolean {
    const pending = this.pending.get(id);
    pending?.stopListening?.();
    pending?.onEnd?.();
    return this.pending.delete(id);
  }

  private async send(id: number, message: () => Promise<Outcome>): Promise<unknown> {
    const outcome = await this.wait(message);
    try {
      return fromOutcome(outcome);
    } catch (error) {
      const { thrown, signal } = this.pending.get(id) ?? {};
      if (!hasCode(error, 'ABORTED')) throw error;
      throw signal?.aborted ? aborted(signal) : thrown ? thrown.error : error;
    }
  }

  private wait<T>(message: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.failure) return reject(this.failure);
      this.waits.add(reject);
      void message()
        .then(resolve, (error: unknown) => reject(unsendable(error)))
        .finally(() => this.waits.delete(reject));
    });
  }
}

function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(aborted(signal));
    signal.addEventListener('abort', abort);
    void promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

/** The engine answers with outcomes, so a rejection means that the request never left. */
function unsendable(cause: unknown): SixfoldError {
  return new SixfoldError(
    'INVALID_ARGUMENT',
    `An argument could not be sent to the worker: ${messageOf(cause)}`,
    { cause },
  );
}
