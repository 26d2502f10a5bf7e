import { ANY_FILTER, type Filter } from '../matchers/filter.js';
import type { Tables } from '../storage/index.js';
import type { Task } from '../tasks/task.js';
import type { EncodedTerm } from '../terms/encoded-term.js';

/** Which quads a call is about. */
export interface Pattern {
  /** For the subject, the predicate, the object and the graph. */
  readonly filters: readonly Filter[];
  /** The positions whose terms the app's own matcher must accept as well. */
  readonly asked?: readonly number[];
  /** Makes the result triples: the graph is dropped, and a triple of several graphs comes once. */
  readonly asTriples?: boolean;
}

export const EVERY_QUAD: Pattern = { filters: [ANY_FILTER, ANY_FILTER, ANY_FILTER, ANY_FILTER] };

/** What matching needs besides the pattern. */
export interface Matching {
  readonly tables: Tables;
  readonly task: Task;
  /** The verdicts of the app's own matcher for a position. */
  ask(position: number, terms: readonly EncodedTerm[]): Promise<readonly boolean[]>;
}

/** For patterns that have no matcher of the app's own. */
export function builtInMatching({ tables, task }: Omit<Matching, 'ask'>): Matching {
  return { tables, task, ask: async () => [] };
}
