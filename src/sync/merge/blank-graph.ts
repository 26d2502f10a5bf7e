import { type EncodedTerm, isTripleTerm, partsOfTriple } from '../../terms/encoded-term.js';
import { blankNodesIn, type EncodedTriple } from '../replica/triples.js';

/** One end's view of a triple: the predicate with a direction, and the term or node at the other end. */
export interface Edge {
  readonly label: string;
  readonly to: BlankNode | EncodedTerm;
}

/** A blank node, or a triple term that holds one. Such a term has an edge to each of its parts. */
export interface BlankNode {
  readonly term: EncodedTerm;
  readonly edges: Edge[];
  /** Equal for the nodes that nothing seen so far tells apart. */
  colour: number;
}

export function blankNodesOf(triples: readonly EncodedTriple[]): Map<EncodedTerm, BlankNode> {
  const nodes = new Map<EncodedTerm, BlankNode>();
  function endOf(term: EncodedTerm): BlankNode | EncodedTerm {
    if (nodes.has(term) || blankNodesIn(term).length === 0) return nodes.get(term) ?? term;
    const node = { term, edges: [], colour: 0 };
    nodes.set(term, node);
    if (isTripleTerm(term)) partsOfTriple(term).forEach((part, at) => link(node, String(at), endOf(part)));
    return node;
  }
  function link(from: BlankNode | EncodedTerm, label: string, to: BlankNode | EncodedTerm): void {
    if (typeof from !== 'string') from.edges.push({ label: `>${label}`, to });
    if (typeof to !== 'string') to.edges.push({ label: `<${label}`, to: from });
  }
  for (const [subject, predicate, object] of triples) link(endOf(subject), predicate, endOf(object));
  return nodes;
}

/** Which of a server's blank nodes are which of the store's. */
export class Pairs {
  /** From the server's labels to the store's. */
  readonly labels = new Map<EncodedTerm, EncodedTerm>();
  readonly taken = new Set<EncodedTerm>();
  /** The store's labels that another node would have suited as well. */
  readonly ambiguous = new Set<EncodedTerm>();

  add(incoming: EncodedTerm, own: EncodedTerm): void {
    this.labels.set(incoming, own);
    this.taken.add(own);
  }
}

/** Mixes a 32-bit hash and a colour into 52 bits. */
export function scramble(hash: number, colour: number): number {
  const mix = (value: number): number => Math.imul(value ^ (value >>> 15), 0x85ebca6b);
  const low = mix(mix(hash ^ colour) + Math.floor(colour / 2 ** 32));
  const high = mix(mix(low + hash) ^ colour);
  return (high >>> 12) * 2 ** 32 + ((low ^ (low >>> 13)) >>> 0);
}
