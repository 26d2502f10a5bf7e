import { entailmentOf } from '../dataset/entailment.js';
import type { Matching, Pattern } from '../dataset/pattern.js';
import { fromOutcome, type Host, type Questions, type Scoped } from '../rpc/protocol.js';
import type { Tables } from '../storage/index.js';
import { ignore } from '../tasks/serial.js';
import { Task } from '../tasks/task.js';
import type { Feature, Features } from './features.js';
import type { Inference } from './inference.js';
import type { Scope, View } from './scope.js';
import type { Session } from './session.js';

type QuestionOf<Asker> = Asker extends (question: infer Question) => unknown ? Question : never;
type AnswerOf<Asker> = Asker extends (question: never) => infer Answer ? Awaited<Answer> : never;

/** One request of the client, from its arrival until its last answer. `Topics` is what it may ask the client. */
export class Call<Topics extends Questions = Questions> {
  readonly task = new Task();
  private openQuestions = 0;
  private refusal: unknown;
  private heldView: View | undefined;

  constructor(
    readonly id: number,
    readonly session: Session,
    readonly features: Features,
    readonly request: Scoped,
    private readonly host: Host,
    private ownScope?: Scope,
  ) {}

  get scope(): Scope {
    return (this.ownScope ??= this.session.scope(this.request.scope));
  }

  /** Asks the calling thread. Cancelling the call ends the wait. */
  async ask<Topic extends keyof Topics & string>(
    topic: Topic,
    question: QuestionOf<Topics[Topic]>,
  ): Promise<AnswerOf<Topics[Topic]>> {
    if (this.refusal) throw this.refusal;
    this.openQuestions++;
    try {
      return fromOutcome(await this.task.race(this.host(this.id, topic, question))) as never;
    } finally {
      this.openQuestions--;
    }
  }

  /** Tells the calling thread something, also after the call was cancelled. */
  tell<Topic extends keyof Questions>(topic: Topic, news: QuestionOf<Questions[Topic]>): void {
    this.host(this.id, topic, news).catch(ignore);
  }

  /** Makes the call fail if it is waiting for the calling thread, or comes to need it. */
  stopAsking(reason: unknown): void {
    this.refusal = reason;
    if (this.openQuestions > 0) this.task.cancel(reason);
  }

  /** Waits for the app. If that is in the middle of a write, the queue of writes is told. */
  async idleUntil<T>(answer: Promise<T>): Promise<T> {
    const scope = this.ownScope;
    scope?.setIdle(true, this.task);
    try {
      return await answer;
    } finally {
      scope?.setIdle(false, this.task);
    }
  }

  /** `pattern` tells whether several graphs are read as one. */
  matching(this: Call, tables: Tables, pattern?: Pattern): Matching {
    return {
      tables: (pattern?.asTriples && entailmentOf(tables)?.union(pattern)) || tables,
      task: this.task,
      ask: (position, terms) => this.ask('matches', { position, terms }),
    };
  }

  /** Another feature's `feature.ts`, which is loaded if need be. */
  feature<Module extends Feature>(name: string): Promise<Module> {
    return this.features.load(name, this.task);
  }

  /** Keeps what the scope shows now for a read that can only start later. A snapshot may be closed by then. */
  async holdView(): Promise<Tables> {
    this.heldView = await this.scope.view(this.task);
    return this.heldView.tables;
  }

  /** Releases the held view, unless a read has taken it. */
  dropHeldView(): void {
    this.heldView?.release();
    this.heldView = undefined;
  }

  /** One revision of the call's scope, which the taker must release. */
  view(): Promise<View> | View {
    const view = this.heldView ?? this.scope.view(this.task);
    this.heldView = undefined;
    return this.request.isInferred ? this.infer(view) : view;
  }

  /** The same view, with the quads that its axioms entail. */
  async infer<Own extends View>(pending: Promise<Own> | Own): Promise<Own> {
    const view = await pending;
    try {
      return { ...view, tables: await (await this.feature<Inference>('inference')).infer(this, view.tables) };
    } catch (error) {
      view.release();
      throw error;
    }
  }

  /** Runs `work` on one revision of the call's scope. */
  async read<T>(work: (tables: Tables) => Promise<T>): Promise<T> {
    const { tables, release } = await this.view();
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
    const { tables, release } = await this.view();
    try {
      return yield* await work(tables);
    } finally {
      release();
    }
  }
}
