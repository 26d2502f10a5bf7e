/** Pairs the blank nodes of whole structures that are the same in two graphs, whatever their shape. */
import type { Task } from '../../tasks/task.js';
import { kindOfTerm } from '../../terms/encoded-term.js';
import { groupBy } from '../../terms/group-by.js';
import { hashText } from '../../terms/hash.js';
import { type BlankNode, type Edge, type Pairs, scramble } from './blank-graph.js';

/** Nodes that differ only further away than this are told apart by the neighbour from which they are reached. */
const MAX_ROUNDS = 32;
const NODES_PER_STRETCH = 1024;

export class EqualStructures {
  private steps = 0;

  constructor(
    private readonly pairs: Pairs,
    private readonly task: Task,
  ) {}

  async pair(allIncoming: readonly BlankNode[], allOwn: readonly BlankNode[]): Promise<void> {
    const incoming = allIncoming.filter(({ term }) => !this.pairs.labels.has(term));
    if (incoming.length === 0 || allOwn.every(({ term }) => this.pairs.taken.has(term))) return;
    await this.refineColours([...allIncoming, ...allOwn]);
    const candidates = groupBy(allOwn, ({ colour }) => [colour]);
    const rarity = new Map([...candidates].map(([colour, group]) => [colour, group.length]));
    // The rarest first: they leave no choice, and their neighbours follow from them.
    for (const node of incoming.sort((a, b) => (rarity.get(a.colour) ?? 0) - (rarity.get(b.colour) ?? 0))) {
      const queue = this.pairWithOne(node, candidates.get(node.colour));
      for (const [own, other] of queue) {
        const keyOf = ({ label, to }: Edge): string[] =>
          typeof to === 'string' ? [] : [`${label} ${to.colour}`];
        const neighbours = groupBy(other.edges, keyOf);
        const ends = new Map(
          [...neighbours].map(([key, edges]) => [key, edges.map(({ to }) => to as BlankNode)]),
        );
        for (const edge of own.edges)
          if (typeof edge.to !== 'string') queue.push(...this.pairWithOne(edge.to, ends.get(keyOf(edge)[0])));
        await this.pace();
      }
    }
  }

  /** Takes candidates from the end of the list until one is free. Returns the new pair, if there is one. */
  private pairWithOne(node: BlankNode, candidates: BlankNode[] | undefined): [BlankNode, BlankNode][] {
    for (let other; !this.pairs.labels.has(node.term) && (other = candidates?.pop());) {
      if (this.pairs.taken.has(other.term) || kindOfTerm(other.term) !== kindOfTerm(node.term)) continue;
      this.pairs.add(node.term, other.term);
      return [[node, other]];
    }
    return [];
  }

  /** Gives each node a hash of its surroundings, a step further out in each round, until that tells no more apart. */
  private async refineColours(nodes: readonly BlankNode[]): Promise<void> {
    const hashes = nodes.map(({ edges }) =>
      edges.map(({ label, to }) => hashText(typeof to === 'string' ? to : '', hashText(label))),
    );
    colourBySize(nodes);
    for (let round = 0, count = 0; round < MAX_ROUNDS; round++) {
      const colours: number[] = [];
      for (const [at, { edges, colour }] of nodes.entries()) {
        // A sum, so that the order of the edges does not count.
        colours.push(
          edges.reduce(
            (sum, { to }, edge) =>
              (sum + scramble(hashes[at][edge], typeof to === 'string' ? 0 : to.colour)) % 2 ** 52,
            scramble(1, colour),
          ),
        );
        if (at % NODES_PER_STRETCH === 0) await this.task.pace();
      }
      nodes.forEach((node, at) => (node.colour = colours[at]));
      const distinct = new Set(colours).size;
      if (distinct === count) return;
      count = distinct;
    }
  }

  private pace(): Promise<void> | undefined {
    return ++this.steps % NODES_PER_STRETCH === 0 ? this.task.pace() : undefined;
  }
}

/** Starts each node from the size of its structure. Surroundings alone cannot tell cycles of different lengths apart. */
function colourBySize(nodes: readonly BlankNode[]): void {
  for (const node of nodes) node.colour = 0;
  for (const node of nodes) {
    if (node.colour !== 0) continue;
    const structure = new Set([node]);
    for (const { edges } of structure)
      for (const { to } of edges) if (typeof to !== 'string') structure.add(to);
    for (const member of structure) member.colour = structure.size;
  }
}
