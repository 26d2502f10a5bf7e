/**
 * Pairs the blank nodes of a server's graph with the store's, by structure. Any one-to-one pairing leaves the
 * server's graph the same graph, so a poor one costs a larger change and never a wrong one.
 */
import type { Task } from '../../tasks/task.js';
import { type EncodedTerm, kindOfTerm } from '../../terms/encoded-term.js';
import { hashText } from '../../terms/hash.js';
import type { EncodedTriple } from '../replica/triples.js';
import { type BlankNode, blankNodesOf, type Edge } from './blank-graph.js';
import { groupBy } from '../../terms/group-by.js';
import { canonicalValue } from './lexical-forms.js';

/** Nodes that differ only further away than this are told apart by the neighbour from which they are reached. */
const MAX_ROUNDS = 32;
/** A feature that more nodes share says nothing about which is which. */
const MAX_SHARERS = 32;
const NODES_PER_STRETCH = 1024;

/** The triples with blank nodes of the states of a graph that the server may have. Equal ones may be one array. */
interface Versions {
  /** The base, and the base with an unconfirmed push. */
  readonly before: readonly EncodedTriple[];
  readonly after: readonly EncodedTriple[];
  /** The local graph. */
  readonly now: readonly EncodedTriple[];
}

/** From the incoming labels to the store's. A structure that equals no version's is paired with what is most like it. */
export async function matchBlankNodes(
  incoming: readonly EncodedTriple[],
  { before, after, now }: Versions,
  task: Task,
): Promise<ReadonlyMap<EncodedTerm, EncodedTerm>> {
  const pairing = new Pairing(task);
  const nodes = [...blankNodesOf(incoming).values()];
  const versions = new Map(
    [...new Set([before, after, now])].map((triples) => [triples, blankNodesOf(triples)]),
  );
  for (const own of versions.values()) await pairing.pairEqual(nodes, [...own.values()]);

  const [inBase, sent, inGraph] = [before, after, now].map((triples) => versions.get(triples)!);
  // Pairing with a node that was removed here would have that removal cut pieces out of the server's node.
  const kept = [...sent.values()].filter(({ term }) => inGraph.has(term));
  await pairing.pairSimilar(nodes, kept, (own) => !inBase.has(own.term));
  return pairing.labels;
}

class Pairing {
  readonly labels = new Map<EncodedTerm, EncodedTerm>();
  private readonly taken = new Set<EncodedTerm>();
  private steps = 0;

  constructor(private readonly task: Task) {}

  async pairEqual(allIncoming: readonly BlankNode[], allOwn: readonly BlankNode[]): Promise<void> {
    const incoming = allIncoming.filter(({ term }) => !this.labels.has(term));
    if (incoming.length === 0 || allOwn.every(({ term }) => this.taken.has(term))) return;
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

  /**
   * Pairs each node that is left with the one that shares most of its edges, if that is half of them at least. A node
   * that may never have reached the server must share all of its own, or it would be fused with someone else's new one.
   */
  async pairSimilar(
    incoming: readonly BlankNode[],
    allOwn: readonly BlankNode[],
    isUnconfirmed: (own: BlankNode) => boolean,
  ): Promise<void> {
    const own = allOwn.filter(({ term }) => !this.taken.has(term));
    const featureOf = (label: string, term: EncodedTerm | undefined): string[] =>
      term === undefined ? [] : [`${label} ${canonicalValue(term) ?? term}`];
    const sharers = groupBy(own, ({ edges }) =>
      edges.flatMap(({ label, to }) => featureOf(label, typeof to === 'string' ? to : to.term)),
    );
    const queue = own.length > 0 ? [...incoming] : [];
    for (const node of queue) {
      await this.pace();
      if (this.labels.has(node.term)) continue;
      const scores = new Map<BlankNode, number>();
      for (const { label, to } of node.edges) {
        const others =
          sharers.get(featureOf(label, typeof to === 'string' ? to : this.labels.get(to.term))[0]) ?? [];
        if (others.length <= MAX_SHARERS)
          for (const other of others) scores.set(other, (scores.get(other) ?? 0) + 1);
      }
      const likely = [...scores].filter(([other, score]) =>
        isUnconfirmed(other)
          ? score >= other.edges.length
          : 2 * score >= Math.min(node.edges.length, other.edges.length),
      );
      if (
        this.pairWithOne(
          node,
          likely.sort(([, a], [, b]) => a - b).map(([other]) => other),
        ).length === 0
      )
        continue;
      // Its neighbours now have one more edge to go by.
      for (const { to } of node.edges)
        if (typeof to !== 'string' && to.edges.length <= MAX_SHARERS) queue.push(to);
    }
  }

  /** Takes candidates from the end of the list until one is free. Returns the new pair, if there is one. */
  private pairWithOne(node: BlankNode, candidates: BlankNode[] | undefined): [BlankNode, BlankNode][] {
    for (let other; !this.labels.has(node.term) && (other = candidates?.pop());) {
      if (this.taken.has(other.term) || kindOfTerm(other.term) !== kindOfTerm(node.term)) continue;
      this.labels.set(node.term, other.term);
      this.taken.add(other.term);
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

/** Mixes a 32-bit hash and a colour into 52 bits. */
function scramble(hash: number, colour: number): number {
  const mix = (value: number): number => Math.imul(value ^ (value >>> 15), 0x85ebca6b);
  const low = mix(mix(hash ^ colour) + Math.floor(colour / 2 ** 32));
  const high = mix(mix(low + hash) ^ colour);
  return (high >>> 12) * 2 ** 32 + ((low ^ (low >>> 13)) >>> 0);
}
