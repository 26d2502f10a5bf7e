import { Dataset } from './dataset.js';

const COPIES = 10;

/** The scheme of an IRI and the rest of it, a blank node, or a literal with its datatype if it has one. */
const TERM = /<([^:>]*:\/*)([^>]*)>|_:(\S+)|"((?:[^"\\]|\\.)*)"(\^\^<[^>]*>)?/g;
const STRING_TYPE = '^^<http://www.w3.org/2001/XMLSchema#string>';

/**
 * Marks the IRIs, blank nodes and strings of N-Quads text. The mark goes in front, so that copies of a term
 * do not sort side by side and compress as one. Other literals stay as they are, and so stay well-formed.
 */
function markTerms(text, copy) {
  const mark = `c${copy}`;
  return text.replace(TERM, (term, scheme, rest, label, lexical, datatype = '') => {
    if (scheme !== undefined) return `<${scheme}${mark}.${rest}>`;
    if (label !== undefined) return `_:${mark}${label}`;
    return datatype === '' || datatype === STRING_TYPE ? `"${mark} ${lexical}"${datatype}` : term;
  });
}

/** Ten distinct copies of a dataset. Its subjects to look up are the original's, spread over the copies. */
export function tenfold({ name, bytes, subjects }) {
  const text = bytes.toString();
  const copies = Array.from({ length: COPIES }, (_, copy) => Buffer.from(markTerms(text, copy)));
  const spread = subjects.map((iri, index) => markTerms(`<${iri}>`, index % COPIES).slice(1, -1));
  return new Dataset(`${name}-tenfold`, Buffer.concat(copies), spread);
}
