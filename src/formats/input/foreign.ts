import type { Format } from '../format.js';

/** How much of a document's start `foreignSyntax` needs. */
export const HEAD_LENGTH = 256;

const SIGNS: readonly (readonly [RegExp, string, Format?])[] = [
  [/^\s*(?:<[?!][^>]*>\s*)*?<(?:!doctype\s+html|(?:html|head|body)[\s>])/i, 'an HTML page'],
  [/^\s*<(?:\?xml\s|!DOCTYPE\s|rdf:RDF\s)/, 'XML', 'rdfxml'],
  [/^\s*(?:(?:\[\s*)?\{\s*"|\[\s*["\d])/, 'JSON', 'jsonld'],
  [/^\s*(?:@prefix|@base|PREFIX)\s/, 'Turtle', 'turtle'],
  [/^\s*(?:Prefix|Ontology)[(:]/, "OWL's functional or Manchester syntax"],
];

/** A URL or a file name, and nothing else. */
const LOCATION = /^\s*(?:(?:https?:\/|blob:|file:|\.{0,2})\/[^\s<>"]*|[\w./-]+\.[a-z][\w.]+)\s*$/i;

const NAMES: Record<Format, string> = {
  turtle: 'Turtle',
  trig: 'TriG',
  ntriples: 'N-Triples',
  nquads: 'N-Quads',
  jsonld: 'JSON-LD',
  rdfxml: 'RDF/XML',
};

const signOf = (head: string): (typeof SIGNS)[number] | undefined => SIGNS.find(([sign]) => sign.test(head));

/** What a document that failed to parse is instead, where its start shows it. */
export function foreignSyntax(head: string): string | undefined {
  return signOf(head)?.[1];
}

/** Why a document failed to parse as `format`, where its start shows that it is something else. */
export function formatMismatch(head: string, format: Format | undefined): string | undefined {
  if (LOCATION.test(head)) return 'This is a URL or a path, not a document. Pass await fetch(…) instead';
  const [, kind, fitting] = signOf(head) ?? [];
  if (!kind) return undefined;
  if (!fitting) return `The document is ${kind}, not RDF in a format that can be read`;
  if (format === fitting || (fitting === 'turtle' && (!format || format === 'trig'))) return undefined;
  return `The document is ${kind}, not ${NAMES[format ?? 'turtle']}. Its format may be "${fitting}"`;
}
