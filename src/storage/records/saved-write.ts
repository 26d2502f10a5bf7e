/** What a page saves of its unconfirmed writes when it is left. Every later release must be able to apply these. */
import type { Outcome } from '../../errors/envelope.js';

export interface SavedWrite {
  readonly number: number;
  /** The path of the engine's operation, and its request. */
  readonly operation: string;
  readonly request: object;
}

/** Some consecutive writes of one connection. */
export interface SavedWrites {
  readonly connection: string;
  /** The number of the first. */
  readonly first: number;
  readonly savedAt: number;
  readonly writes: readonly SavedWrite[];
}

/** What another connection made of one's saved writes, in case its page comes back. */
export interface AppliedWrites {
  readonly connection: string;
  /** The number of the last. */
  readonly last: number;
  readonly appliedAt: number;
  readonly outcomes: Map<number, Outcome>;
}
