/** Triples in the text of an update. Every term is escaped as in N-Triples, so text stays text. */
import { type EncodedTerm, isPlainString } from '../../terms/encoded-term.js';
import { XSD_NS } from '../../terms/namespaces.js';
import { termText } from '../../terms/term-text.js';
import type { EncodedTriple, TripleEdits } from '../replica/triples.js';

export type TextOf = (term: EncodedTerm) => string;

export const tripleText = (triple: EncodedTriple, textOf: TextOf = termText): string =>
  `${triple.map((term) => textOf(term)).join(' ')} .\n`;

export const inGraph = (text: string, graph: EncodedTerm): string =>
  graph ? `{ GRAPH ${termText(graph)} {\n${text}} }` : `{\n${text}}`;

export const block = (triples: readonly EncodedTriple[], graph: EncodedTerm, textOf?: TextOf): string =>
  inGraph(triples.map((triple) => tripleText(triple, textOf)).join(''), graph);

/** As an object list. To Virtuoso, as to RDF 1.0, a string with its datatype is another term than one without. */
export const bothStringForms = (term: EncodedTerm): string =>
  `${termText(term)}, ${termText(term)}^^<${XSD_NS}string>`;

export const deletionText = (term: EncodedTerm, textOf: TextOf = termText): string =>
  isPlainString(term) ? bothStringForms(term) : textOf(term);

/** Precondition: the edits have no blank node. */
export function dataUpdate(
  { added, removed }: TripleEdits,
  graph: EncodedTerm,
  removedText: TextOf,
  addedText?: TextOf,
): string {
  const deletion = removed.length > 0 ? [`DELETE DATA ${block(removed, graph, removedText)}`] : [];
  const insertion = added.length > 0 ? [`INSERT DATA ${block(added, graph, addedText)}`] : [];
  return [...deletion, ...insertion].join(' ;\n');
}
