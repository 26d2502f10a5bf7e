import { xsd } from 'sixfold';
import { PREFIXES } from './prefixes.js';
import type { Term } from './term.js';

function formatIri(iri: string): string {
  for (const [prefix, namespace] of PREFIXES) {
    const local = iri.slice(namespace.length);
    if (iri.startsWith(namespace) && /^[\w-]*$/.test(local)) return `${prefix}:${local}`;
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
