/** The characters of RFC 3987, section 2.2, as the insides of character classes for the `u` flag. */

const UNRESERVED = 'A-Za-z0-9._~\\-';
const SUB_DELIMS = "!$&'()*+,;=";
const PLANES_1_TO_13 = [...'123456789ABCD'].map((plane) => `\\u{${plane}0000}-\\u{${plane}FFFD}`).join('');
const UCSCHAR = `\\u00A0-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFEF${PLANES_1_TO_13}\\u{E1000}-\\u{EFFFD}`;
const IPRIVATE = '\\uE000-\\uF8FF\\u{F0000}-\\u{FFFFD}\\u{100000}-\\u{10FFFD}';

/** The ASCII characters that every component but the scheme and the port allows. */
export const PLAIN = UNRESERVED + SUB_DELIMS;

/** What may stand unescaped in each place. */
export const ALLOWED = {
  userinfo: `${PLAIN}${UCSCHAR}:`,
  host: `${PLAIN}${UCSCHAR}`,
  segment: `${PLAIN}${UCSCHAR}:@`,
  path: `${PLAIN}${UCSCHAR}:@/`,
  query: `${PLAIN}${UCSCHAR}${IPRIVATE}:@/?`,
  fragment: `${PLAIN}${UCSCHAR}:@/?`,
  data: UNRESERVED,
};

/** A percent sign that starts no escape. */
export const STRAY_PERCENT = /%(?![0-9A-Fa-f]{2})/;

/**
 * Finds each character that is neither allowed nor part of an escape. A search for one bad character needs no
 * backtracking stack, as a match of all the good ones would.
 */
function offenders(allowed: string): RegExp {
  return new RegExp(`[^${allowed}%]|${STRAY_PERCENT.source}`, 'gu');
}

/** For `search` and `replace`, which keep no state in a global expression. */
export const OFFENDERS = {
  userinfo: offenders(ALLOWED.userinfo),
  host: offenders(ALLOWED.host),
  path: offenders(ALLOWED.path),
  query: offenders(ALLOWED.query),
  fragment: offenders(ALLOWED.fragment),
};
