/** What N-Quads can write, and so what the store accepts. */

/** The most UTF-16 units in one term, its datatype or language tag included. */
export const MAX_TERM_LENGTH = 2 ** 25;

/** How deeply triple terms may nest. */
export const MAX_TRIPLE_DEPTH = 128;

const NAME_START =
  'A-Za-z_\\u00C0-\\u00D6\\u00D8-\\u00F6\\u00F8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D' +
  '\\u2070-\\u218F\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}';

// These look for one offending character rather than match the whole text, which keeps them safe on any length.
const LABEL_START = new RegExp(`^[${NAME_START}0-9]`, 'u');
const NOT_IN_LABEL = new RegExp(`[^\\u0300-\\u036F${NAME_START}0-9.\\-\\u00B7\\u203F-\\u2040]`, 'u');
const SCHEME = /^[A-Za-z][A-Za-z0-9+.-]*:/;
// eslint-disable-next-line no-control-regex
const NOT_IN_IRI = /[\x00-\x20<>"{}|^`\\]/;
const LANGUAGE_TAG = /^[A-Za-z]{1,8}(?:-[A-Za-z0-9]{1,8}){0,64}$/;
const LONE_SURROGATE = /[\ud800-\udfff]/u;

export function hasLoneSurrogate(text: string): boolean {
  const native = text as string & { isWellFormed?(): boolean };
  return native.isWellFormed ? !native.isWellFormed() : LONE_SURROGATE.test(text);
}

export function hasScheme(iri: string): boolean {
  return SCHEME.test(iri);
}

/** Why an IRI cannot be stored, as the end of a sentence about it; undefined if it can. */
export function iriProblem(iri: string): string | undefined {
  if (!hasScheme(iri)) return 'is relative: it needs a scheme such as https:';
  const forbidden = NOT_IN_IRI.exec(iri);
  if (forbidden) return `holds ${JSON.stringify(forbidden[0])}, which must be percent-encoded`;
  return hasLoneSurrogate(iri) ? 'holds a lone surrogate' : undefined;
}

export function isBlankLabel(label: string): boolean {
  return LABEL_START.test(label) && !NOT_IN_LABEL.test(label) && !label.endsWith('.');
}

export function isLanguageTag(tag: string): boolean {
  return LANGUAGE_TAG.test(tag);
}
