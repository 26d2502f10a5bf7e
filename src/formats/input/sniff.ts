/** Tells XML, JSON and the Turtle family apart by a document's start, which is more reliable than its name. */
import type { Format } from '../format.js';

/** How much of the start is looked at. */
export const SNIFF_LENGTH = 4096;

const FIRST_TOKEN = /^\s*(?:[^\s<{[]|<[^>]*>|[{[][\s[]*[^\s[])/;
/** This may be all of the input, and then a URL that was passed by mistake. */
const ONE_WORD = /^\s*[^\s<>"]*\s*$/;
const XML = /^\s*<(?:\?xml|!--|!DOCTYPE\s|[^\s<>/]+\s+[^\s<>=]+\s*=\s*["'])/;
const BARE_TAG = /^\s*<[^\s<>/:]+\/?>/;
const TURTLE_FAMILY = /^\s*[<@#_PpBbVv]/;
const JSON_OBJECT = /^\s*(?:\{\s*"|\[[\s[]*\{)/;

export function canSniff(head: string): boolean {
  return head.length >= SNIFF_LENGTH || (FIRST_TOKEN.test(head) && !ONE_WORD.test(head));
}

/** `named` is what the content type or the file name says. Undefined stands for any of the Turtle family. */
export function sniffFormat(head: string, named: Format | undefined): Format | undefined {
  if (XML.test(head)) return 'rdfxml';
  if (JSON_OBJECT.test(head)) return 'jsonld';
  if (!FIRST_TOKEN.test(head)) return named;
  // Protégé saves Turtle as .owl too.
  if (named === 'rdfxml') return BARE_TAG.test(head) ? named : undefined;
  if (named === 'jsonld') return TURTLE_FAMILY.test(head) ? undefined : named;
  return named;
}
