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
import { ignore } from '../tasks/serial.js';
import { nextTask } from '../tasks/timers.js';
import { WatchedPromise } from './watched-promise.js';

/** Sends calls on behalf of the store itself, of one snapshot or of one transaction. */
export class Caller {
  /** How many of the store's transactions have been given an answer in this task of the event loop. */
  private resumedTransactions = 0;

  constructor(
    readonly channel: Channel,
    readonly kind: 'store' | 'snapshot' | 'transaction' = 'store',
    private readonly id?: number,
  ) {}

  call<Signature extends CallSignature>(
    path: OperationPath<Signature>,
    request: RequestOf<Signature>,
    options?: CallOptions,
  ): Promise<ResultOf<Signature>> {
    return this.answered(this.channel.call(path, this.scoped(request), options));
  }

  cursor<Signature extends StreamSignature>(
    path: OperationPath<Signature>,
    request: RequestOf<Signature>,
    options?: CallOptions,
  ): Cursor<StepOf<Signature>> {
    const cursor = this.channel.cursor(path, this.scoped(request), options);
    return { ...cursor, next: () => this.answered(cursor.next()) };
  }

  /** Runs one of the API's writes, from the checks of its arguments on. */
  write<T>(work: () => Promise<T>): Promise<T> {
    return work();
  }

  /**
   * Notes that a transaction's callback is about to go on. Browsers cannot tell whose code is running, but a write
   * on the store that is made before the next task most likely comes from that callback.
   */
  noteResumedTransaction(): void {
    this.resumedTransactions++;
    void nextTask().then(() => this.resumedTransactions--);
  }

  protected answered<T>(answer: Promise<T>): Promise<T> {
    return answer;
  }

  private scoped<Request>(request: Request): Request & Scoped {
    return { ...request, scope: this.id, isNested: this.resumedTransactions > 0 };
  }
}

export class TransactionCaller extends Caller {
  private readonly writes = new Set<Promise<unknown>>();
  private readonly failures: { write: WatchedPromise<unknown>; error: unknown }[] = [];
  private hasEnded = false;

  constructor(
    private readonly store: Caller,
    id: number,
  ) {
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
  end(): void {
    this.hasEnded = true;
  }

  protected override answered<T>(answer: Promise<T>): Promise<T> {
    answer.then(() => this.store.noteResumedTransaction(), ignore);
    return answer;
  }
}
