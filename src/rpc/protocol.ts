/** What the client and the engine say to each other. All of it is plain data. */
import { type ErrorEnvelope, openError, type Outcome, sealError } from '../errors/envelope.js';
import type { Batch } from '../terms/batch.js';
import type { EncodedTerm } from '../terms/encoded-term.js';
import type { WebDocument, WebRequest } from './fetch.js';

export type { Outcome };

export async function toOutcome<T>(work: () => Promise<T> | T): Promise<Outcome<T>> {
  try {
    return { value: await work() };
  } catch (error) {
    return { error: sealError(error) };
  }
}

export function fromOutcome<T>(outcome: Outcome<T>): T {
  if ('error' in outcome) throw openError(outcome.error);
  return outcome.value;
}

/** The next piece of the app's input. */
export interface Piece<T> {
  readonly content: T;
  readonly isLast: boolean;
}

export interface InputPiece extends Piece<(string | Uint8Array)[]> {
  /** How much of the input it stands for, as the progress of a load counts. */
  readonly length: number;
  /** In place of any content: the whole input, for the engine to read. */
  readonly blob?: Blob;
}

/** Who made a commit: this store's app, a pull of this store, or another connection. */
export type Origin = 'local' | 'sync' | 'other';

/** A commit's quads. Without them, it was too large to list or was missed. */
export interface CommitReport {
  readonly revision: number;
  readonly origin: Origin;
  readonly quads?: { readonly added: Batch; readonly removed: Batch };
}

/** What the engine may ask the calling thread while it serves a call. A feature may have topics of its own. */
export interface Questions {
  matches(question: { position: number; terms: readonly EncodedTerm[] }): boolean[];
  quads(question: undefined): Promise<Piece<Batch>>;
  input(question: undefined): Promise<InputPiece>;
  /** A subscription's result may have changed. It is not said again until this is answered. */
  touched(question: undefined): Promise<void>;
  commits(question: readonly CommitReport[]): void;
  ended(question: ErrorEnvelope): void;
  /** `response` numbers the call's responses, for `body`. */
  fetch(question: WebRequest): Promise<Omit<WebDocument, 'chunks'> & { response: number }>;
  body(response: number): Promise<InputPiece>;
}

/** How one call of a `callAll` has ended, while others of it are still open. */
export type EarlyOutcome = readonly [call: number, outcome: Outcome];

/**
 * The call numbered 0 is the engine itself. It asks `ping` to learn when the calling thread is free, asks it to `dismiss`
 * a database's connections, and tells it early `outcomes`.
 */
export type Host = (call: number, topic: string, question: unknown) => Promise<Outcome>;

/** The limits that an app can set. */
export interface Limits {
  /**
   * The memory that one SPARQL query may hold for sorting, grouping and joining, and as much again for `toArray`. By
   * default 256 MiB.
   */
  readonly queryBytes: number;
}

/** What every request may say. */
export interface Scoped {
  /** The call that opened the snapshot or transaction in which this one runs; none for the store itself. */
  readonly scope?: number;
  /** Marks a read that also sees what the store's axioms entail. */
  readonly isInferred?: boolean;
  /**
   * Marks a write whose request is all that it needs. Such writes share messages and commits, later reads wait for them,
   * and a page that is left saves them.
   */
  readonly isSmall?: boolean;
  /** Marks a write that later reads wait for too, but that only this engine can run. */
  readonly isBrief?: boolean;
  /** Marks a small write that may turn out to need the app's `fetch` after all. It shares nothing. */
  readonly mayFetch?: boolean;
}

/** Makes a read a run of a subscription, which may then give only what has changed. */
export interface LiveRun {
  /** The call that opened the subscription's watch. */
  readonly watch: number;
  /** Whether the client has no earlier result to build on. */
  readonly isFresh: boolean;
}

/** The engine as the client sees it, on this thread or through Comlink. The client numbers the calls. */
export interface Endpoint {
  /** Runs the operation that has this path. If it is a stream, the outcome is its first step, and the call stays open until its last. */
  call(id: number, operation: string, request: Scoped): Promise<Outcome>;
  /**
   * Starts several calls, none of them a stream, in order. Those that end before the rest are also told to the host,
   * since the rest may be waiting for what the app does next. Throws at once, and starts none, if they cannot be sent.
   */
  callAll(calls: readonly Parameters<Endpoint['call']>[]): Promise<Outcome[]>;
  next(id: number): Promise<Outcome>;
  /** Resolves once an open stream has let go of what it held. */
  cancel(id: number): Promise<void>;
}

/** Ends a sentence about a worker whose script is not of the same release as the page's. */
export const OTHER_VERSION =
  'is of another version of Sixfold. Copy dist/worker.js again as a step of the build, and reload.';
