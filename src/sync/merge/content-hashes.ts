import { type EncodedTerm, isBlankTerm } from '../../terms/encoded-term.js';
import { hashText } from '../../terms/hash.js';
import { blankNodesIn } from '../replica/triples.js';
import { scramble } from './blank-graph.js';
import { canonicalValue } from './lexical-forms.js';
import type { Resources } from './resources.js';

/** For each blank node a hash of all that is below it, whatever the labels and the lexical forms. */
export class ContentHashes {
  private readonly known = new Map<EncodedTerm, number>();

  constructor(private readonly resources: Resources) {}

  /** Without recursion, since a chain of nodes may be of any length. */
  of(node: EncodedTerm): number {
    const { known, resources } = this;
    const entered = new Set<EncodedTerm>();
    for (const stack = [node]; stack.length > 0;) {
      const top = stack.at(-1)!;
      if (known.has(top)) stack.pop();
      else if (entered.has(top)) known.set(top, this.combine(top));
      else {
        entered.add(top);
        for (const child of resources.children(top)) if (!entered.has(child)) stack.push(child);
      }
    }
    return known.get(node)!;
  }

  private combine(node: EncodedTerm): number {
    let sum = 1;
    for (const [predicate, { values, list }] of this.resources.fields(node)) {
      const seed = hashText(predicate);
      const parts = values.map((value) => this.hashOf(value, seed));
      if (list) parts.push(list.items.reduce((hash, item) => scramble(hash, this.hashOf(item, seed)), seed));
      sum = parts.reduce((total, part) => (total + part) % 2 ** 52, sum);
    }
    return sum;
  }

  /** A link that closes a cycle counts as one to an empty node. */
  private hashOf(term: EncodedTerm, seed: number): number {
    if (isBlankTerm(term)) return scramble(seed, this.known.get(term) ?? 1);
    const text = blankNodesIn(term).length > 0 ? '' : (canonicalValue(term) ?? term);
    return scramble(hashText(text, seed), hashText(text));
  }
}
