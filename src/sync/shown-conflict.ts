/** What both threads know of a conflict. */
import type { EncodedTerm } from '../terms/encoded-term.js';

/** What an app sees of a conflict. */
export interface ShownConflict {
  readonly subject: EncodedTerm;
  readonly predicate: EncodedTerm;
  readonly base: readonly EncodedTerm[];
  readonly local: readonly EncodedTerm[];
  readonly remote: readonly EncodedTerm[];
  readonly deleted?: 'local' | 'remote';
}

export type Choice = 'local' | 'remote' | 'both' | readonly EncodedTerm[];

export const keyOfConflict = ({ subject, predicate, base, local, remote }: ShownConflict): string =>
  JSON.stringify([subject, predicate, base, local, remote]);
