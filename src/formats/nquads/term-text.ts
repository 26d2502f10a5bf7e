import { type Code, datatypeOfCode, partsOfTriple, valueOfCode } from '../../terms/code.js';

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

function quoted(code: Code): string {
  return `"${valueOfCode(code).replace(ESCAPED, escape)}"`;
}

function fullIri(iri: string): string {
  return `<${iri}>`;
}

/** A term as canonical N-Quads writes it, unless `iriText` shortens IRIs. The default graph is the empty string. */
export function termText(code: Code, iriText: (iri: string) => string = fullIri): string {
  switch (code[0]) {
    case '<':
      return iriText(code.slice(1));
    case '_':
      return `_:${code.slice(1)}`;
    case '"':
      return quoted(code);
    case '@':
      return quoted(code) + code.slice(0, code.indexOf(' '));
    case '#':
    case '^':
      return `${quoted(code)}^^${iriText(datatypeOfCode(code))}`;
    case '(': {
      const parts = partsOfTriple(code).map((part) => termText(part, iriText));
      return `<<( ${parts.join(' ')} )>>`;
    }
    default:
      return '';
  }
}
