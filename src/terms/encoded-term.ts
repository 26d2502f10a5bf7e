/**
 * A term's code is the term as one string. Two terms are equal exactly when their codes are, so codes are what
 * is hashed, stored and sent to the worker. The first character tells the kind:
 *
 *     <iri                       _label                     (subject predicate object
 *     "text                      @lang text                 @lang--dir text
 *     #xsdLocalName text         ^datatypeIri text          the empty string: the default graph
 *
 * IRIs, labels and language tags hold no space, which is why a space can end them. The functions here trust
 * their arguments; `encode.ts` checks terms that come from outside.
 */
import { RDF_NS, XSD_NS } from './vocabulary.js';

export type EncodedTerm = string;

export const DEFAULT_GRAPH: EncodedTerm = '';

export const IRI = 0;
export const BLANK = 1;
export const LITERAL = 2;
export const TRIPLE = 3;
export type Kind = typeof IRI | typeof BLANK | typeof LITERAL | typeof TRIPLE;

export const XSD_STRING = `${XSD_NS}string`;
export const LANG_STRING = `${RDF_NS}langString`;
export const DIR_LANG_STRING = `${RDF_NS}dirLangString`;

export type Direction = '' | 'ltr' | 'rtl';

/** Not for the default graph, which has no kind. */
export function kindOfTerm(term: EncodedTerm): Kind {
  const tag = term[0];
  return tag === '<' ? IRI : tag === '_' ? BLANK : tag === '(' ? TRIPLE : LITERAL;
}

export function encodeIri(iri: string): EncodedTerm {
  return `<${iri}`;
}

export function encodeBlank(label: string): EncodedTerm {
  return `_${label}`;
}

export function encodeString(text: string): EncodedTerm {
  return `"${text}`;
}

export function encodeLangString(text: string, language: string, direction: Direction = ''): EncodedTerm {
  return `@${language.toLowerCase()}${direction && `--${direction}`} ${text}`;
}

export function encodeTyped(text: string, datatype: string): EncodedTerm {
  if (datatype === XSD_STRING) return encodeString(text);
  return datatype.startsWith(XSD_NS) ? `#${datatype.slice(XSD_NS.length)} ${text}` : `^${datatype} ${text}`;
}

export function encodeTriple(subject: EncodedTerm, predicate: EncodedTerm, object: EncodedTerm): EncodedTerm {
  return `(${subject} ${predicate} ${object}`;
}

/** Where the value starts in the code of an IRI, a blank node or a literal. */
export function valueStart(term: EncodedTerm): number {
  const tag = term[0];
  return tag === '@' || tag === '#' || tag === '^' ? term.indexOf(' ') + 1 : 1;
}

/** The IRI, the blank node's label or the literal's lexical form. */
export function valueOfTerm(term: EncodedTerm): string {
  return term.slice(valueStart(term));
}

/** The datatype IRI of a literal's code. */
export function datatypeOfTerm(term: EncodedTerm): string {
  const tag = term[0];
  if (tag === '"') return XSD_STRING;
  if (tag === '@') return directionOfTerm(term) ? DIR_LANG_STRING : LANG_STRING;
  const name = term.slice(1, term.indexOf(' '));
  return tag === '#' ? XSD_NS + name : name;
}

/** The language tag, or `''` for any code without one. */
export function languageOfTerm(term: EncodedTerm): string {
  if (term[0] !== '@') return '';
  return term.slice(1, term.indexOf(' ') - (directionOfTerm(term) ? '--ltr'.length : 0));
}

/** The base direction, or `''` for any code without one. */
export function directionOfTerm(term: EncodedTerm): Direction {
  if (term[0] !== '@') return '';
  const end = term.indexOf(' ');
  return term.endsWith('--ltr', end) ? 'ltr' : term.endsWith('--rtl', end) ? 'rtl' : '';
}

export function partsOfTriple(
  term: EncodedTerm,
): [subject: EncodedTerm, predicate: EncodedTerm, object: EncodedTerm] {
  const first = term.indexOf(' ');
  const second = term.indexOf(' ', first + 1);
  return [term.slice(1, first), term.slice(first + 1, second), term.slice(second + 1)];
}

/** How many triple terms lie inside each other in a code. */
export function depthOfTerm(term: EncodedTerm): number {
  return term[0] === '(' ? 1 + depthOfTerm(partsOfTriple(term)[2]) : 0;
}
