import type { EncodedTerm } from '../../terms/encoded-term.js';
import type { ActiveContext } from './active-context.js';

/** Where values stand, and so what becomes of them. */
export interface Place {
  /** A `member` is one of a graph, and an `item` one of a list. */
  readonly role: 'member' | 'included' | 'object' | 'reverse' | 'item';
  readonly graph: EncodedTerm;
  readonly context: ActiveContext;
  /** The key whose values they are. */
  readonly key?: string;
  /** Receives each value's term. Absent if no quad could have it. */
  readonly link?: (term: EncodedTerm) => void;
  /** What a graph container wraps in a graph of its own. */
  readonly wraps?: 'all' | 'nodes';
  readonly indexed?: Indexed;
  /** Sees the context of each object. */
  readonly onContext?: (context: ActiveContext) => void;
}

/** What the key of an index, id or type map says about the nodes under it. */
export interface Indexed {
  readonly id?: () => EncodedTerm;
  readonly fact?: readonly [predicate: EncodedTerm, object: EncodedTerm];
}
