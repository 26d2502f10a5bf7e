import { type EncodedTerm, isBlankTerm } from '../../terms/encoded-term.js';
import { blankObjectsOf, type Step } from './step.js';

/**
 * Takes out of steps whatever must stay as it is, now that someone else has changed some properties.
 *
 * Those properties go. But a blank node is part of whatever links to it, as an embedded object or a list's cell is. So
 * where a step links or unlinks one, the link and the node's own properties stay or go together: half of that would
 * leave a broken object. And what one step can no longer move, the steps behind it must not move either.
 */
export class ForeignChange {
  private readonly keys: Set<string>;
  /** Blank nodes of which something stays, so that links to them stay too. */
  private readonly touched: Set<EncodedTerm>;
  /** Blank nodes whose link stays, so that all of them stays. */
  private readonly fixed = new Set<EncodedTerm>();

  /** Takes the keys of the properties, and their subjects if those are blank. */
  constructor(keys: Iterable<string>, blankSubjects: Iterable<EncodedTerm>) {
    this.keys = new Set(keys);
    this.touched = new Set(blankSubjects);
  }

  /** To be called for each step of a stack, from the top. */
  prune(step: Step): void {
    const { keys, touched, fixed } = this;
    const [linking, describing] = [new Map<EncodedTerm, string[]>(), new Map<EncodedTerm, string[]>()];
    const doomed = new Set<string>();
    for (const [key, change] of step.properties) {
      const objects = blankObjectsOf(change);
      for (const node of objects) listIn(linking, node).push(key);
      if (isBlankTerm(change.subject)) listIn(describing, change.subject).push(key);
      if (keys.has(key) || fixed.has(change.subject) || objects.some((node) => touched.has(node)))
        doomed.add(key);
    }
    const spread = (index: Map<EncodedTerm, string[]>, node: EncodedTerm): void => {
      for (const key of index.get(node) ?? []) doomed.add(key);
      index.delete(node);
    };
    // A Set's iterator goes on to what is added meanwhile.
    for (const key of doomed) {
      const change = step.properties.get(key)!;
      const objects = blankObjectsOf(change);
      for (const node of objects) {
        fixed.add(node);
        spread(describing, node);
      }
      for (const node of [change.subject, ...objects].filter(isBlankTerm)) {
        touched.add(node);
        spread(linking, node);
      }
      keys.add(key);
      step.drop(key);
    }
  }
}

function listIn(index: Map<EncodedTerm, string[]>, node: EncodedTerm): string[] {
  return index.get(node) ?? index.set(node, []).get(node)!;
}
