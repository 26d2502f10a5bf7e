import type { Matching } from '../dataset/pattern.js';
import { fromOutcome, type Host, type Questions, type Scoped } from '../rpc/protocol.js';
import type { Tables } from '../storage/index.js';
import { ignore } from '../tasks/serial.js';
import { Task } from '../tasks/task.js';
import type { Scope } from './scope.js';
import type { Session } from './session.js';

/** One request of the client, from its arrival until its last answer. */
export class Call {
  readonly task = new Task();
  private openQuestions = 0;
  private refusal: unknown;
  private ownScope: Scope | undefined;

  constructor(
    readonly id: number,
    readonly session: Session,
    readonly request: Scoped,
    private readonly host: Host,
  ) {}

  get scope(): Scope {
    return (this.ownScope ??= this.session.scope(this.request.scope));
  }

  /** How long a write of this call waits for an earlier one that is waiting for the app. */
  get timeoutMs(): number {
    const { transactionIdleMs, stallMs } = this.session.storage.tuning;
    return this.request.isNested ? transactionIdleMs : stallMs;
  }

  /** Asks the calling thread. Cancelling the call ends the wait. */
  async ask<Topic extends keyof Questions>(
    topic: Topic,
    question: Parameters<Questions[Topic]>[0],
  ): Promise<Awaited<ReturnType<Questions[Topic]>>> {
    if (this.refusal) throw this.refusal;
    this.openQuestions++;
    try {
      return fromOutcome(await this.task.race(this.host(this.id, topic, question))) as never;
    } finally {
      this.openQuestions--;
    }
  }

  /** Tells the calling thread something, also after the call was cancelled. */
  tell<Topic extends keyof Questions>(topic: Topic, news: Parameters<Questions[Topic]>[0]): void {
    this.host(this.id, topic, news).catch(ignore);
  }

  /** Makes the call fail if it is waiting for the calling thread, or comes to need it. */
  stopAsking(reason: unknown): void {
    this.refusal = reason;
    if (this.openQuestions > 0) this.task.cancel(reason);
  }

  /** Waits for the app in the middle of a write, and tells the writes that are queued behind it. */
  async idleUntil<T>(answer: Promise<T>): Promise<T> {
    this.scope.setIdle(true);
    try {
      return await answer;
    } finally {
      this.scope.setIdle(false);
    }
  }

  matching(tables: Tables): Matching {
    return { tables, task: this.task, ask: (position, terms) => this.ask('matches', { position, terms }) };
  }

  /** Runs `work` on one revision of the call's scope. */
  async read<T>(work: (tables: Tables) => Promise<T>): Promise<T> {
    const { tables, release } = await this.scope.view(this.task);
    try {
      return await work(tables);
    } finally {
      release();
    }
  }

  /** As `read`, for a stream. The revision is kept until the stream ends or is cancelled. */
  async *stream<T, Last>(
    work: (tables: Tables) => AsyncGenerator<T, Last> | Promise<AsyncGenerator<T, Last>>,
  ): AsyncGenerator<T, Last> {
    const { tables, release } = await this.scope.view(this.task);
    try {
      return yield* await work(tables);
    } finally {
      release();
    }
  }
}
