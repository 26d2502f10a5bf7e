import type { Quad, Term } from '@rdfjs/types';
import { xsd } from 'sixfold';
import { PREFIXES } from './prefixes.js';

export function formatIri(iri: string): string {
  for (const [prefix, namespace] of PREFIXES) {
    const local = iri.slice(namespace.length);
    if (iri.startsWith(namespace) && /^[\w-]+$/.test(local)) return `${prefix}:${local}`;
  }
  return `<${iri}>`;
}

/** A term as N-Triples writes it, with prefixed names where they fit. */
export function formatTerm(term: Term): string {
  switch (term.termType) {
    case 'NamedNode':
      return formatIri(term.value);
    case 'BlankNode':
      return `_:${term.value}`;
    case 'Variable':
      return `?${term.value}`;
    case 'DefaultGraph':
      return 'default';
    case 'Quad':
      return `<<( ${[term.subject, term.predicate, term.object].map(formatTerm).join(' ')} )>>`;
    case 'Literal': {
      const quoted = JSON.stringify(term.value);
      if (term.language) return `${quoted}@${term.language}${term.direction ? `--${term.direction}` : ''}`;
      return term.datatype.equals(xsd.string) ? quoted : `${quoted}^^${formatIri(term.datatype.value)}`;
    }
  }
}

/** A text that is the same for two quads exactly when they are equal. */
export const keyOfQuad = (quad: Quad): string => `${formatTerm(quad)} ${formatTerm(quad.graph)}`;

export const graphName = (graph: Term): string =>
  graph.termType === 'DefaultGraph'
    ? 'Default graph'
    : graph.termType === 'NamedNode'
      ? graph.value
      : formatTerm(graph);
