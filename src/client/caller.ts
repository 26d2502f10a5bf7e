import type { CallOptions, Channel, Cursor } from '../rpc/channel.js';
import type {
  CallSignature,
  OperationPath,
  RequestOf,
  ResultOf,
  StepOf,
  StreamSignature,
} from '../rpc/operations.js';
import type { Scoped } from '../rpc/protocol.js';
import { WatchedPromise } from './watched-promise.js';

/** Sends calls on behalf of the store itself, of one snapshot or of one transaction. */
export class Caller {
  constructor(
    readonly channel: Channel,
    readonly kind: 'store' | 'snapshot' | 'transaction' = 'store',
    private readonly id?: number,
    readonly isInferred?: boolean,
  ) {}

  /** A caller for the same scope, whose reads also see what the axioms entail. */
  inferring(): Caller {
    return new Caller(this.channel, this.kind, this.id, true);
  }

  call<Signature extends CallSignature>(
    path: OperationPath<Signature>,
    request: RequestOf<Signature> & Omit<Scoped, 'scope'>,
    options?: CallOptions,
  ): Promise<ResultOf<Signature>> {
    return this.channel.call(path, this.scoped(request), options);
  }

  cursor<Signature extends StreamSignature>(
    path: OperationPath<Signature>,
    request: RequestOf<Signature>,
    options?: CallOptions,
  ): Cursor<StepOf<Signature>> {
    return this.channel.cursor(path, this.scoped(request), options);
  }

  /** Runs one of the API's writes, from the checks of its arguments on. */
  write<T>(work: () => Promise<T>): Promise<T> {
    return work();
  }

  private scoped<Request>(request: Request): Request & Scoped {
    const scoped = { ...request, scope: this.id };
    return this.isInferred ? { ...scoped, isInferred: true } : scoped;
  }
}

export class TransactionCaller extends Caller {
  private readonly writes = new Set<Promise<unknown>>();
  private readonly failures: { write: WatchedPromise<unknown>; error: unknown }[] = [];
  private hasEnded = false;
  /** Each is told whether the transaction was committed, before its promise settles. */
  readonly endListeners: ((isCommitted: boolean) => void)[] = [];

  constructor(store: Caller, id: number) {
    super(store.channel, 'transaction', id);
  }

  override write<T>(work: () => Promise<T>): Promise<T> {
    const result = work();
    if (this.hasEnded) return result;
    const write = WatchedPromise.of(result);
    this.writes.add(result);
    result.then(
      () => this.writes.delete(result),
      (error: unknown) => {
        this.writes.delete(result);
        this.failures.push({ write, error });
      },
    );
    return write;
  }

  /** Waits for the writes that the callback did not await. Fails if one of them does, or did so with nobody to handle it. */
  async settle(): Promise<void> {
    while (this.writes.size > 0) await Promise.all(this.writes);
    const unhandled = this.failures.find(({ write }) => !write.isHandled);
    if (unhandled) throw unhandled.error;
  }

  /** From now on a write's failure is its caller's alone. */
  end(isCommitted: boolean): void {
    this.hasEnded = true;
    for (const listener of this.endListeners) listener(isCommitted);
  }
}
