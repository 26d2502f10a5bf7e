import { type EncodedTerm, datatypeOfTerm, partsOfTriple, valueOfTerm } from './encoded-term.js';

// What canonical N-Quads escapes.
// eslint-disable-next-line no-control-regex
const ESCAPED = /["\\\x00-\x1F\x7F\uFFFE\uFFFF]/g;

const SHORT_ESCAPES: Partial<Record<string, string>> = {
  '"': '\\"',
  '\\': '\\\\',
  '\b': '\\b',
  '\t': '\\t',
  '\n': '\\n',
  '\f': '\\f',
  '\r': '\\r',
};

function escape(char: string): string {
  return SHORT_ESCAPES[char] ?? `\\u${char.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
}

function quoted(term: EncodedTerm): string {
  return `"${valueOfTerm(term).replace(ESCAPED, escape)}"`;
}

function fullIri(iri: string): string {
  return `<${iri}>`;
}

/** A term as canonical N-Quads writes it, unless `iriText` shortens IRIs. The default graph is the empty string. */
export function termText(term: EncodedTerm, iriText: (iri: string) => string = fullIri): string {
  switch (term[0]) {
    case '<':
      return iriText(term.slice(1));
    case '_':
      return `_:${term.slice(1)}`;
    case '"':
      return quoted(term);
    case '@':
      return quoted(term) + term.slice(0, term.indexOf(' '));
    case '#':
    case '^':
      return `${quoted(term)}^^${iriText(datatypeOfTerm(term))}`;
    case '(': {
      const parts = partsOfTriple(term).map((part) => termText(part, iriText));
      return `<<( ${parts.join(' ')} )>>`;
    }
    default:
      return '';
  }
}

const BARE_NUMBER =
  /^#(?:integer [+-]?\d+|decimal [+-]?\d*\.\d+|double [+-]?(?:\d+(?:\.\d*)?|\.\d+)[eE][+-]?\d+)$/;
const BARE_BOOLEAN = /^#boolean (?:true|false)$/;

/** Whether this is a number that Turtle reads back, datatype and all, from its bare lexical form. */
export function isBareNumber(term: EncodedTerm): boolean {
  return BARE_NUMBER.test(term);
}

/** Like `isBareNumber`, and true for the booleans `true` and `false` too. */
export function isBareLiteral(term: EncodedTerm): boolean {
  return term[0] === '#' && (BARE_NUMBER.test(term) || BARE_BOOLEAN.test(term));
}
