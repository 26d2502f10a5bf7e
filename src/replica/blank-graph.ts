import { type Code, partsOfTriple } from '../terms/code.js';
import { blankNodesIn, type Triple } from './triples.js';

/** One end's view of a triple: the predicate with a direction, and the term or node at the other end. */
export interface Edge {
  readonly label: string;
  readonly to: BlankNode | Code;
}

/** A blank node, or a triple term that holds one. Such a term has an edge to each of its parts. */
export interface BlankNode {
  readonly code: Code;
  readonly edges: Edge[];
  /** Equal for the nodes that nothing seen so far tells apart. */
  colour: number;
}

export function blankNodesOf(triples: readonly Triple[]): Map<Code, BlankNode> {
  const nodes = new Map<Code, BlankNode>();
  function endOf(code: Code): BlankNode | Code {
    if (nodes.has(code) || blankNodesIn(code).length === 0) return nodes.get(code) ?? code;
    const node = { code, edges: [], colour: 0 };
    nodes.set(code, node);
    if (code[0] === '(') partsOfTriple(code).forEach((part, at) => link(node, String(at), endOf(part)));
    return node;
  }
  function link(from: BlankNode | Code, label: string, to: BlankNode | Code): void {
    if (typeof from !== 'string') from.edges.push({ label: `>${label}`, to });
    if (typeof to !== 'string') to.edges.push({ label: `<${label}`, to: from });
  }
  for (const [subject, predicate, object] of triples) link(endOf(subject), predicate, endOf(object));
  return nodes;
}
