import type * as RDF from '@rdfjs/types';
import type { Caller } from '../client/caller.js';
import { StatusCell } from '../client/status-cell.js';
import { type ErrorEnvelope, openError } from '../errors/envelope.js';
import { SixfoldError } from '../errors/error.js';
import { AMOUNT, CHECKED_LATER, checkOptions, type OptionRule } from '../errors/options.js';
import type { Cursor } from '../rpc/channel.js';
import { operationsOf } from '../rpc/operations.js';
import { callerOfStore } from '../store/internals.js';
import type { Store } from '../store/store.js';
import { Opaque, type Public } from '../tasks/opaque.js';
import { ignore } from '../tasks/serial.js';
import { encodeTerm } from '../terms/objects/encode.js';
import type { HistorySettings } from './engine/recorder.js';
import type { HistoryStatus } from './engine/stacks.js';

const history = operationsOf<typeof import('./feature.js')>('history');

/** The options of `createHistory`. */
export interface HistoryOptions {
  /** The one graph whose changes count, to keep settings or caches out of the history. By default all graphs do. */
  graph?: RDF.Quad_Graph;
  /**
   * A write joins the step before it if it changes the same subjects and predicates within this time. By default 500.
   * With 0, none does.
   */
  mergeMs?: number;
  /** The most steps that are kept. By default 100. */
  limit?: number;
}

const COUNT: OptionRule = {
  expected: 'a whole number from 0 up',
  accepts: (value) => AMOUNT.accepts(value) && Math.floor(value as number) === value,
};

const NOTHING: HistoryStatus = { canUndo: false, canRedo: false };

/**
 * Starts to record the writes that are made through this store from now on.
 *
 * @example
 * const history = createHistory(store);
 * await notes.delete('urn:note:1');
 * await history.undo();
 * console.log((await notes.get('urn:note:1'))?.title); // Buy milk
 */
export function createHistory(store: Public<Store>, options: HistoryOptions = {}): History {
  const caller = callerOfStore('createHistory', store);
  checkOptions('createHistory', options, { graph: CHECKED_LATER, mergeMs: AMOUNT, limit: COUNT });
  const { mergeMs = 500, limit = 100 } = options;
  const graph = options.graph === undefined ? undefined : encodeTerm(options.graph, 'graph');
  return new History(caller, { graph, mergeMs, limit });
}

/** Undo and redo for the writes of one store. */
export class History extends Opaque {
  readonly #caller: Caller;
  readonly #settings: HistorySettings;
  readonly #status = new StatusCell({ ...NOTHING });
  #recording!: { cursor: Cursor<unknown>; started: Promise<unknown>; hasFailed?: boolean };
  /** What the engine said last. It is out of date while a `clear` is on its way there. */
  #reported = NOTHING;
  #clears = 0;
  #closed: SixfoldError | undefined;

  /** @internal */
  constructor(caller: Caller, settings: HistorySettings) {
    super();
    this.#caller = caller;
    this.#settings = settings;
    this.#start();
  }

  /** A new object whenever something in it has changed. It is up to date by the time a write resolves. */
  get status(): HistoryStatus {
    return this.#status.value;
  }

  /** Calls `listener` with each new status. Returns the function that stops it. */
  onStatus(listener: (status: HistoryStatus) => void): () => void {
    return this.#status.listen(listener);
  }

  /** Takes back the last step, in one commit. Resolves to whether anything changed. */
  undo(): Promise<boolean> {
    return this.#ask('undo');
  }

  /** Makes the step that was last undone again, in one commit. Resolves to whether anything changed. */
  redo(): Promise<boolean> {
    return this.#ask('redo');
  }

  /** Forgets every step so far, also those of writes that have not resolved yet. Never rejects. */
  async clear(): Promise<void> {
    this.#clears++;
    const cleared = this.#ask('clear').catch(ignore);
    this.#publish();
    await cleared;
    this.#clears--;
    this.#publish();
  }

  /**
   * Stops recording, and frees the steps. An undo or redo that was asked for finishes. Closing the store does this
   * too.
   */
  close(): Promise<void> {
    this.#end(new SixfoldError('CLOSED', 'The history is closed.'));
    return this.#recording.cursor.cancel();
  }

  #start(): void {
    const answers = {
      status: (status: HistoryStatus) => {
        this.#reported = status;
        this.#publish();
      },
      ended: (reason: ErrorEnvelope) => this.#end(openError(reason)),
    };
    const request = { ...this.#settings, isBrief: true };
    const onFailure = (error: SixfoldError): void => this.#end(error);
    const cursor = this.#caller.cursor(history.write('record'), request, { answers, onFailure });
    this.#recording = { cursor, started: cursor.next() };
    this.#recording.started.catch(() => (this.#recording.hasFailed = true));
  }

  /** If recording could not start, as without the feature's code, the call rejects with the reason and it starts anew. */
  async #ask(action: 'undo' | 'redo' | 'clear'): Promise<boolean> {
    if (this.#closed) throw this.#closed;
    const { cursor, started, hasFailed } = this.#recording;
    if (hasFailed) this.#start();
    const done = this.#caller.call(history.write(action), { history: cursor.id, isBrief: true });
    done.catch(ignore);
    await started;
    return done;
  }

  #end(reason: SixfoldError): void {
    this.#closed ??= reason;
    this.#publish();
  }

  #publish(): void {
    this.#status.set({ ...(this.#closed || this.#clears > 0 ? NOTHING : this.#reported) });
  }
}
