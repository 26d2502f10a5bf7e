/**
 * An encoded term is an RDF term as one string. Two terms are equal exactly when their encodings are, so encoded
 * terms are what is hashed, stored and sent to the worker. The first character tells the kind:
 *
 *     <iri                       _label                     (subject predicate object
 *     "text                      @lang text                 @lang--dir text
 *     #xsdLocalName text         ^datatypeIri text          the empty string: the default graph
 *
 * IRIs, labels and language tags hold no space, which is why a space can end them. The functions here trust
 * their arguments; `encode.ts` checks terms that come from outside. Other folders use these functions, and
 * never look at the characters themselves.
 */
import { RDF_NS, XSD_NS } from './namespaces.js';

declare const encoded: unique symbol;

export type EncodedTerm = string & { readonly [encoded]: true };

/** The start of an encoded literal, up to its lexical form: the datatype, or the language and direction. */
export type Annotation = string & { readonly [encoded]: 'annotation' };

/** For text that is known to be an encoded term already, such as what storage has read back. Checks nothing. */
export function asEncodedTerm(text: string): EncodedTerm {
  return text as EncodedTerm;
}

export const DEFAULT_GRAPH = '' as EncodedTerm;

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

export function isIriTerm(term: EncodedTerm): boolean {
  return term[0] === '<';
}

export function isBlankTerm(term: EncodedTerm): boolean {
  return term[0] === '_';
}

/** An IRI or a blank node: what can be a subject or name a graph. */
export function isResourceTerm(term: EncodedTerm): boolean {
  const tag = term[0];
  return tag === '<' || tag === '_';
}

export function isTripleTerm(term: EncodedTerm): boolean {
  return term[0] === '(';
}

export function isLiteralTerm(term: EncodedTerm): boolean {
  const tag = term[0];
  return tag === '"' || tag === '@' || tag === '#' || tag === '^';
}

/** A literal of the datatype `xsd:string`. */
export function isPlainString(term: EncodedTerm): boolean {
  return term[0] === '"';
}

/** A literal with a language tag, with or without a base direction. */
export function isLangString(term: EncodedTerm): boolean {
  return term[0] === '@';
}

/** A literal that is neither a plain string nor has a language tag. */
export function isTypedLiteral(term: EncodedTerm): boolean {
  const tag = term[0];
  return tag === '#' || tag === '^';
}

/** A literal of an XML Schema datatype other than `xsd:string`. */
export function isXsdLiteral(term: EncodedTerm): boolean {
  return term[0] === '#';
}

export function encodeIri(iri: string): EncodedTerm {
  return `<${iri}` as EncodedTerm;
}

export function encodeBlank(label: string): EncodedTerm {
  return `_${label}` as EncodedTerm;
}

export function encodeString(text: string): EncodedTerm {
  return `"${text}` as EncodedTerm;
}

export function encodeLangString(text: string, language: string, direction: Direction = ''): EncodedTerm {
  return `@${language.toLowerCase()}${direction && `--${direction}`} ${text}` as EncodedTerm;
}

export function encodeTyped(text: string, datatype: string): EncodedTerm {
  if (datatype === XSD_STRING) return encodeString(text);
  if (datatype.startsWith(XSD_NS)) return encodeXsd(text, datatype.slice(XSD_NS.length));
  return `^${datatype} ${text}` as EncodedTerm;
}

/** `name` is the local name of an XML Schema datatype other than `string`. */
export function encodeXsd(text: string, name: string): EncodedTerm {
  return `#${name} ${text}` as EncodedTerm;
}

export function encodeAnnotated(text: string, annotation: Annotation): EncodedTerm {
  return (annotation + text) as EncodedTerm;
}

export function encodeTriple(subject: EncodedTerm, predicate: EncodedTerm, object: EncodedTerm): EncodedTerm {
  return `(${subject} ${predicate} ${object}` as EncodedTerm;
}

/** Where the value starts in an encoded IRI, blank node or literal. */
export function valueStart(term: EncodedTerm): number {
  const tag = term[0];
  return tag === '@' || tag === '#' || tag === '^' ? term.indexOf(' ') + 1 : 1;
}

/** The IRI, the blank node's label or the literal's lexical form. */
export function valueOfTerm(term: EncodedTerm): string {
  return term.slice(valueStart(term));
}

/** Two literals have equal annotations exactly when they agree in datatype, language and direction. */
export function annotationOfTerm(term: EncodedTerm): Annotation {
  return term.slice(0, valueStart(term)) as Annotation;
}

export function hasAnnotation(term: EncodedTerm, annotation: Annotation): boolean {
  return term.startsWith(annotation);
}

/** The local name of the datatype if `isXsdLiteral(term)`, and otherwise `''`. */
export function xsdNameOfTerm(term: EncodedTerm): string {
  return term[0] === '#' ? term.slice(1, term.indexOf(' ')) : '';
}

/** The datatype IRI of a literal. */
export function datatypeOfTerm(term: EncodedTerm): string {
  const tag = term[0];
  if (tag === '"') return XSD_STRING;
  if (tag === '@') return directionOfTerm(term) ? DIR_LANG_STRING : LANG_STRING;
  const name = term.slice(1, term.indexOf(' '));
  return tag === '#' ? XSD_NS + name : name;
}

/** The language tag, or `''` for any term without one. */
export function languageOfTerm(term: EncodedTerm): string {
  if (term[0] !== '@') return '';
  return term.slice(1, term.indexOf(' ') - (directionOfTerm(term) ? '--ltr'.length : 0));
}

/** The base direction, or `''` for any term without one. */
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
  return [
    term.slice(1, first) as EncodedTerm,
    term.slice(first + 1, second) as EncodedTerm,
    term.slice(second + 1) as EncodedTerm,
  ];
}

/** How many triple terms lie inside each other in a term. */
export function depthOfTerm(term: EncodedTerm): number {
  return term[0] === '(' ? 1 + depthOfTerm(partsOfTriple(term)[2]) : 0;
}
