import type * as RDF from '@rdfjs/types';
import { checkTerm } from './objects/check-term.js';

/** 32-bit FNV-1a over UTF-16 units. The dictionary's keys hold these values, so the function must never change. */
export function hashText(text: string, seed = 0x811c9dc5): number {
  let hash = seed | 0;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}

/** An unsigned 32-bit hash that is the same for equal terms, whichever factory made them. */
export function hashTerm(term: RDF.Term): number {
  checkTerm(term);
  const seed = hashText(term.termType);
  if (term.termType === 'Quad') {
    return hashText([term.subject, term.predicate, term.object, term.graph].map(hashTerm).join(), seed);
  }
  if (term.termType !== 'Literal') return hashText(term.value, seed);
  const suffix = ` ${term.language.toLowerCase()} ${term.direction ?? ''} ${term.datatype.value}`;
  return hashText(suffix, hashText(term.value, seed));
}
