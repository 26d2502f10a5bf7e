import type { SavedWrite } from '../storage/index.js';
import { Listeners } from '../tasks/listeners.js';
import type { EarlyOutcome, Endpoint, Outcome, Scoped } from './protocol.js';

/** The engine starts on this many while the app is still making more. */
const MAX_PER_MESSAGE = 512;

/** A page that is being left is frozen or gone before this has passed, unless the event was only pretended. */
const HOLD_MS = 100;

interface Waiting {
  resolve(outcome: Outcome): void;
  reject(error: unknown): void;
}

/**
 * Stands before the engine. It sends the small writes of one moment in one message, and knows which of them the engine
 * has not confirmed. Every other message takes the unsent ones along, so none overtakes another.
 */
export class SmallWrites implements Omit<Endpoint, 'callAll'> {
  /** Those on the store itself, by number. */
  readonly unconfirmed = new Map<number, SavedWrite>();
  readonly added = new Listeners<void>();
  readonly confirmed = new Listeners<void>();
  /** Whether writes are kept back. A worker that is frozen in the middle of one would hold up every other tab. */
  isHolding = false;
  private unsent: Parameters<Endpoint['call']>[] = [];
  /** The writes that share a message, by number, until each has its answer. */
  private readonly waiting = new Map<number, Waiting>();
  private messages = 0;

  constructor(private readonly engine: Endpoint) {}

  call(id: number, operation: string, request: Scoped): Promise<Outcome> {
    if (!request.isSmall) return this.flushed().call(id, operation, request);
    // The writes of a page that is being left are saved together, and one that cannot be copied would fail them all.
    try {
      if (this.isHolding) structuredClone(request);
    } catch (error) {
      return Promise.reject(error);
    }
    if (request.scope === undefined) {
      this.unconfirmed.set(id, { number: id, operation, request });
      this.added.emit();
    }
    const isAlone = request.mayFetch || (this.messages === 0 && this.unsent.length === 0 && !this.isHolding);
    const outcome = isAlone
      ? this.counted(this.flushed().call(id, operation, request))
      : this.queued([id, operation, request]);
    const confirm = (): void => this.confirm(id);
    outcome.then(confirm, confirm);
    return outcome;
  }

  next(id: number): Promise<Outcome> {
    return this.flushed().next(id);
  }

  cancel(id: number): Promise<void> {
    this.confirm(id);
    return this.flushed().cancel(id);
  }

  answer(outcomes: readonly EarlyOutcome[]): void {
    for (const [id, outcome] of outcomes) this.take(id)?.resolve(outcome);
  }

  private take(id: number): Waiting | undefined {
    const waiting = this.waiting.get(id);
    this.waiting.delete(id);
    return waiting;
  }

  private confirm(id: number): void {
    if (this.unconfirmed.delete(id)) this.confirmed.emit();
  }

  private queued(call: Parameters<Endpoint['call']>): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      this.waiting.set(call[0], { resolve, reject });
      const count = this.unsent.push(call);
      if (count === 1 && this.isHolding) setTimeout(() => this.flushed(), HOLD_MS);
      else if (count === 1) void Promise.resolve().then(() => this.flushed());
      else if (count === MAX_PER_MESSAGE && !this.isHolding) this.flushed();
    });
  }

  private flushed(): Endpoint {
    const { engine, unsent } = this;
    if (unsent.length === 0) return engine;
    this.unsent = [];
    const settle = (calls: typeof unsent, answer: Promise<Outcome[]>): void =>
      void this.counted(answer).then(
        (outcomes) => calls.forEach(([id], at) => this.take(id)?.resolve(outcomes[at])),
        (error: unknown) => calls.forEach(([id]) => this.take(id)?.reject(error)),
      );
    try {
      settle(unsent, engine.callAll(unsent));
    } catch {
      // One of them cannot be sent. Each goes alone, and still before whatever message comes next.
      for (const call of unsent) settle([call], Promise.all([engine.call(...call)]));
    }
    return engine;
  }

  private counted<T>(answer: Promise<T>): Promise<T> {
    const end = (): void => void this.messages--;
    this.messages++;
    answer.then(end, end);
    return answer;
  }
}
