/** What is found below some nodes, and the way back up to them. */
interface Below {
  /** The nodes themselves and all below them. Undefined for every node. */
  readonly sources: readonly number[] | undefined;
  /** Those of the nodes that a source is or is below. */
  targetsOf(source: number): readonly number[];
}

/** A closure is kept until all that are kept have this many nodes. */
const MAX_KEPT_NODES = 2 ** 20;

/** Remembers lists of nodes, within a bound: the closures of a deep hierarchy are quadratic in its depth. */
export function remembered<Key>(find: (key: Key) => readonly number[]): (key: Key) => readonly number[] {
  const known = new Map<Key, readonly number[]>();
  let size = 0;
  return (key) => {
    let nodes = known.get(key);
    if (nodes) return nodes;
    nodes = find(key);
    if ((size += nodes.length + 1) > MAX_KEPT_NODES) {
      known.clear();
      size = nodes.length;
    }
    known.set(key, nodes);
    return nodes;
  };
}

export type Links = Map<number, number[]>;

export function link(links: Links, from: number, to: number): void {
  if (!links.get(from)?.push(to)) links.set(from, [to]);
}

/** A relation such as "is a subclass of", which may have cycles. Closures are worked out when first asked for. */
export class Hierarchy {
  private readonly parents: Links = new Map();
  private readonly children: Links = new Map();

  /** A node and all above it. */
  readonly up = remembered((node: number) => reach(this.parents, [node]));
  /** A node and all below it. */
  readonly down = remembered((node: number) => reach(this.children, [node]));

  /** Precondition: no closure was asked for yet. */
  add(child: number, parent: number): void {
    link(this.parents, child, parent);
    link(this.children, parent, child);
  }

  get isEmpty(): boolean {
    return this.children.size === 0;
  }

  hasBelow(node: number): boolean {
    return this.children.has(node);
  }

  /** The nodes that have something below them. */
  get tops(): number[] {
    return [...this.children.keys()];
  }

  allUp(nodes: Iterable<number>): number[] {
    return reach(this.parents, nodes);
  }

  allDown(nodes: Iterable<number>): number[] {
    return reach(this.children, nodes);
  }

  /** Without `targets`, below every node. */
  below(targets: Int32Array | undefined): Below {
    if (!targets) return { sources: undefined, targetsOf: this.up };
    if (targets.length === 1) {
      const only = [targets[0]];
      return { sources: this.down(targets[0]), targetsOf: () => only };
    }
    const wanted = new Set(targets);
    return {
      sources: this.allDown(targets),
      targetsOf: remembered((source) => this.up(source).filter((node) => wanted.has(node))),
    };
  }
}

function reach(links: Links, starts: Iterable<number>): number[] {
  const reached = new Set(starts);
  for (const node of reached) for (const next of links.get(node) ?? []) reached.add(next);
  return [...reached];
}
