import { groupBy } from '../../terms/group-by.js';
import type { EncodedTriple, TripleEdits } from './triples.js';

/** Groups of names that grow by being joined: a union-find. */
export class DisjointSets {
  private readonly parents = new Map<string, string>();

  /** The name that stands for the group of `name`. */
  rootOf(name: string): string {
    const { parents } = this;
    let root = name;
    while (parents.has(root)) root = parents.get(root)!;
    for (let next; name !== root; name = next) {
      next = parents.get(name)!;
      parents.set(name, root);
    }
    return root;
  }

  join(names: readonly string[]): void {
    for (const name of names) {
      const [root, other] = [this.rootOf(names[0]), this.rootOf(name)];
      if (other !== root) this.parents.set(other, root);
    }
  }
}

/** Groups the edits that share a name, directly, through other edits, or through what `sets` has joined already. */
export function connectedEdits(
  edits: TripleEdits,
  namesOf: (triple: EncodedTriple) => readonly string[],
  sets = new DisjointSets(),
): Map<string, TripleEdits> {
  for (const triple of [...edits.added, ...edits.removed]) sets.join(namesOf(triple));
  const [added, removed] = [edits.added, edits.removed].map((triples) =>
    groupBy(triples, (triple) => [sets.rootOf(namesOf(triple)[0])]),
  );
  const roots = new Set([...added.keys(), ...removed.keys()]);
  return new Map(
    [...roots].map((root) => [root, { added: added.get(root) ?? [], removed: removed.get(root) ?? [] }]),
  );
}
