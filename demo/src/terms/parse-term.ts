import type { BlankNode, NamedNode, Term } from '@rdfjs/types';
import { blankNode, defaultGraph, literal, namedNode, rdf } from 'sixfold';
import { PREFIXES } from './prefixes.js';

const LITERAL = /^"((?:[^"\\]|\\.)*)"(?:@([a-z]+(?:-[a-z\d]+)*)(?:--(ltr|rtl))?|\^\^(.+))?$/i;
const ESCAPES: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

function unescape(text: string): string {
  return text.replace(/\\(u[\da-fA-F]{4}|U[\da-fA-F]{8}|.)/g, (_, escape: string) => {
    if (escape.length > 1) return String.fromCodePoint(parseInt(escape.slice(1), 16));
    if (`"'\\`.includes(escape)) return escape;
    if (escape in ESCAPES) return ESCAPES[escape];
    throw new SyntaxError(`\\${escape} is not an escape sequence.`);
  });
}

/** Reads `<iri>`, a prefixed name or a bare IRI. */
export function parseIri(text: string): NamedNode {
  if (/^<[^\s<>]+>$/.test(text)) return namedNode(unescape(text.slice(1, -1)));
  // Pasted IRIs come without brackets.
  if (/^(https?:\/\/|file:|mailto:|urn:)\S+$/.test(text)) return namedNode(text);
  const name = /^([\w-]*):(\S*)$/.exec(text);
  if (!name)
    throw new SyntaxError(`${text} is not a term. Put a literal in "quotes" and an IRI in <brackets>.`);
  const namespace = PREFIXES.get(name[1]);
  if (namespace) return namedNode(namespace + name[2]);
  throw new SyntaxError(`The prefix ${name[1]}: is unknown. Use one of ${[...PREFIXES.keys()].join(', ')}.`);
}

/** Reads an N-Triples term or a prefixed name. An empty text or a `?variable` gives null, for any term. */
export function parseTerm(input: string): Term | null {
  const text = input.trim();
  if (text === '' || text.startsWith('?')) return null;
  if (text === 'a') return rdf.type;
  if (text === 'default') return defaultGraph();
  if (/^_:\S+$/.test(text)) return blankNode(text.slice(2));

  const parts = LITERAL.exec(text);
  if (!parts) return parseIri(text);
  const [, escaped, language, direction, datatype] = parts;
  const value = unescape(escaped);
  if (direction) return literal(value, { language, direction: direction.toLowerCase() as 'ltr' | 'rtl' });
  return literal(value, datatype ? parseIri(datatype) : language);
}

/** Reads what can be the subject of a statement. */
export function parseResource(input: string): NamedNode | BlankNode {
  const term = parseTerm(input);
  if (term?.termType === 'NamedNode' || term?.termType === 'BlankNode') return term;
  throw new SyntaxError('Write a link as schema:Person or https://example.org/a.');
}
