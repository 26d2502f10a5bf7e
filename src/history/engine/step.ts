/** What one step of a history did, by property: a subject and a predicate in a graph. */
import { type Batch, QuadBatcher } from '../../terms/batch.js';
import { type EncodedTerm, isBlankTerm } from '../../terms/encoded-term.js';

export type Side = 'added' | 'removed';

interface PropertyChange extends Record<Side, Set<EncodedTerm>> {
  readonly subject: EncodedTerm;
  readonly predicate: EncodedTerm;
  readonly graph: EncodedTerm;
}

/** What an entry takes in memory besides its text, counted in characters. */
const OVERHEAD = 64;

/** A predicate is an IRI, and so has no space. */
export const keyOf = (subject: EncodedTerm, predicate: EncodedTerm, graph: EncodedTerm): string =>
  `${graph.length}${graph} ${predicate} ${subject}`;

export class Step {
  readonly properties = new Map<string, PropertyChange>();
  /** About the memory that it takes, in characters. */
  weight = 0;

  get isEmpty(): boolean {
    return this.properties.size === 0;
  }

  /** Notes an exact change, which may take back an earlier one. */
  note(
    side: Side,
    subject: EncodedTerm,
    predicate: EncodedTerm,
    object: EncodedTerm,
    graph: EncodedTerm,
  ): void {
    const key = keyOf(subject, predicate, graph);
    let change = this.properties.get(key);
    if (!change) {
      this.properties.set(
        key,
        (change = { subject, predicate, graph, added: new Set(), removed: new Set() }),
      );
      this.weight += key.length + OVERHEAD;
    }
    const isTakenBack = change[side === 'added' ? 'removed' : 'added'].delete(object);
    if (!isTakenBack) change[side].add(object);
    this.weight += (isTakenBack ? -1 : 1) * (object.length + OVERHEAD);
    if (change.added.size + change.removed.size === 0) this.drop(key);
  }

  append(later: Step): void {
    for (const { subject, predicate, graph, ...objects } of later.properties.values())
      for (const side of ['added', 'removed'] as const)
        for (const object of objects[side]) this.note(side, subject, predicate, object, graph);
  }

  drop(key: string): void {
    const { added, removed } = this.properties.get(key)!;
    for (const text of [key, ...added, ...removed]) this.weight -= text.length + OVERHEAD;
    this.properties.delete(key);
  }

  quads(side: Side): Batch {
    const batcher = new QuadBatcher();
    const term = (encoded: EncodedTerm): number => batcher.term(encoded);
    for (const { subject, predicate, graph, [side]: objects } of this.properties.values())
      for (const object of objects) batcher.quad(term(subject), term(predicate), term(object), term(graph));
    return batcher.take();
  }
}

/** The blank nodes that a change links or unlinks. */
export function blankObjectsOf({ added, removed }: PropertyChange): EncodedTerm[] {
  return [...added, ...removed].filter(isBlankTerm);
}
