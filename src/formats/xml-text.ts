/** What RDF/XML and the XML form of SPARQL results have in common. */
import { excerpt } from '../errors/describe.js';
import { SixfoldError } from '../errors/error.js';

export const XML_NS = 'http://www.w3.org/XML/1998/namespace';
export const ITS_NS = 'http://www.w3.org/2005/11/its';

/** Declared where a direction needs it, so that a document without one stays plain RDF 1.1. */
export const ITS = `xmlns:its="${ITS_NS}" its:version="2.0"`;

// eslint-disable-next-line no-control-regex
const SPECIAL = /[&<>"\x00-\x1F\uFFFE\uFFFF]/g;

// A parser turns a bare carriage return into a line feed, and in an attribute all three controls into spaces.
const ESCAPES: Partial<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};

/** Text for an element or an attribute. A character that XML 1.0 forbids is an error, which ends in `wayOut`. */
export function escapeXml(text: string, wayOut: string): string {
  return text.replace(SPECIAL, (char) => {
    const escaped = ESCAPES[char];
    if (escaped) return escaped;
    const point = char.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
    throw new SixfoldError(
      'INVALID_ARGUMENT',
      `XML cannot hold the character U+${point} of ${excerpt(text)}. ${wayOut}`,
    );
  });
}
