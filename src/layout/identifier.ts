/** An identifier is a subject as a string: its IRI, or `_:` and its label. No IRI starts with `_`. */
import type * as RDF from '@rdfjs/types';
import { blankNode, namedNode } from '../terms/objects/factory.js';

export type Resource = RDF.NamedNode | RDF.BlankNode;

export function isResource(term: RDF.Term): term is Resource {
  return term.termType === 'NamedNode' || term.termType === 'BlankNode';
}

export function isBlank(id: string): boolean {
  return id.startsWith('_:');
}

/** Precondition: the term is a node. */
export function idOf(node: RDF.Term): string {
  return node.termType === 'BlankNode' ? `_:${node.value}` : node.value;
}

/** The node is unchecked. */
export function nodeOf(id: string): Resource {
  // Given no label, the factory would make one up.
  return isBlank(id) && id !== '_:' ? blankNode(id.slice(2)) : namedNode(id);
}
