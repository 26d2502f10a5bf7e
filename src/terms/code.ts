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

export type Code = string;

export const DEFAULT_GRAPH_CODE: Code = '';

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
export function kindOfCode(code: Code): Kind {
  const tag = code[0];
  return tag === '<' ? IRI : tag === '_' ? BLANK : tag === '(' ? TRIPLE : LITERAL;
}

export function iriCode(iri: string): Code {
  return `<${iri}`;
}

export function blankCode(label: string): Code {
  return `_${label}`;
}

export function stringCode(text: string): Code {
  return `"${text}`;
}

export function languageCode(text: string, language: string, direction: Direction = ''): Code {
  return `@${language.toLowerCase()}${direction && `--${direction}`} ${text}`;
}

export function typedCode(text: string, datatype: string): Code {
  if (datatype === XSD_STRING) return stringCode(text);
  return datatype.startsWith(XSD_NS) ? `#${datatype.slice(XSD_NS.length)} ${text}` : `^${datatype} ${text}`;
}

export function tripleCode(subject: Code, predicate: Code, object: Code): Code {
  return `(${subject} ${predicate} ${object}`;
}

/** Where the value starts in the code of an IRI, a blank node or a literal. */
export function valueStart(code: Code): number {
  const tag = code[0];
  return tag === '@' || tag === '#' || tag === '^' ? code.indexOf(' ') + 1 : 1;
}

/** The IRI, the blank node's label or the literal's lexical form. */
export function valueOfCode(code: Code): string {
  return code.slice(valueStart(code));
}

/** The datatype IRI of a literal's code. */
export function datatypeOfCode(code: Code): string {
  const tag = code[0];
  if (tag === '"') return XSD_STRING;
  if (tag === '@') return directionOfCode(code) ? DIR_LANG_STRING : LANG_STRING;
  const name = code.slice(1, code.indexOf(' '));
  return tag === '#' ? XSD_NS + name : name;
}

/** The language tag, or `''` for any code without one. */
export function languageOfCode(code: Code): string {
  if (code[0] !== '@') return '';
  return code.slice(1, code.indexOf(' ') - (directionOfCode(code) ? '--ltr'.length : 0));
}

/** The base direction, or `''` for any code without one. */
export function directionOfCode(code: Code): Direction {
  if (code[0] !== '@') return '';
  const end = code.indexOf(' ');
  return code.endsWith('--ltr', end) ? 'ltr' : code.endsWith('--rtl', end) ? 'rtl' : '';
}

export function partsOfTriple(code: Code): [subject: Code, predicate: Code, object: Code] {
  const first = code.indexOf(' ');
  const second = code.indexOf(' ', first + 1);
  return [code.slice(1, first), code.slice(first + 1, second), code.slice(second + 1)];
}

/** How many triple terms lie inside each other in a code. */
export function depthOfCode(code: Code): number {
  return code[0] === '(' ? 1 + depthOfCode(partsOfTriple(code)[2]) : 0;
}
