/** What the client and the engine say to each other. All of it is plain data. */
import { type ErrorEnvelope, openError, sealError } from '../errors/envelope.js';
import type { WebDocument, WebRequest } from './fetch.js';
import type { LoadProgress } from '../formats/input/load-options.js';
import type { EncodedConflict } from '../sync/replica/conflicts.js';
import type { Batch } from '../terms/batch.js';
import type { EncodedTerm } from '../terms/encoded-term.js';
import type { CommitReport } from '../engine/live/feed.js';

export type Outcome<T = unknown> = { readonly value: T } | { readonly error: ErrorEnvelope };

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
  /** How much of the input it stands for, as `LoadProgress` counts. */
  readonly length: number;
}

/** What the engine may ask the calling thread while it serves a call. */
export interface Questions {
  matches(question: { position: number; terms: readonly EncodedTerm[] }): boolean[];
  quads(question: undefined): Promise<Piece<Batch>>;
  input(question: undefined): Promise<InputPiece>;
  progress(question: LoadProgress): void;
  /** A subscription's result may have changed. It is not said again until this is answered. */
  touched(question: undefined): Promise<void>;
  commits(question: readonly CommitReport[]): void;
  /** For each conflict, the values that it is to have; undefined keeps both sides' changes. */
  decide(question: readonly EncodedConflict[]): Promise<(EncodedTerm[] | undefined)[]>;
  ended(question: ErrorEnvelope): void;
  /** `response` numbers the call's responses, for `body`. */
  fetch(question: WebRequest): Promise<Omit<WebDocument, 'chunks'> & { response: number }>;
  body(response: number): Promise<InputPiece>;
}

export type Host = (call: number, topic: keyof Questions, question: unknown) => Promise<Outcome>;

/** What every request may say. */
export interface Scoped {
  /** The call that opened the snapshot or transaction in which this one runs; none for the store itself. */
  readonly scope?: number;
  /** Whether the request seems to come from inside a transaction's callback, which may be waiting for it. */
  readonly isNested?: boolean;
}

/** The engine as the client sees it, on this thread or through Comlink. The client numbers the calls. */
export interface Endpoint {
  /** Runs an operation. If it is a stream, the outcome is its first step, and the call stays open until its last. */
  call(id: number, operation: string, request: Scoped): Promise<Outcome>;
  next(id: number): Promise<Outcome>;
  /** Resolves once an open stream has let go of what it held. */
  cancel(id: number): Promise<void>;
}
