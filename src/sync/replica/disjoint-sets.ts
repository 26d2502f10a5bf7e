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
