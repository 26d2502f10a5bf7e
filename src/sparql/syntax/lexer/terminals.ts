/**
 * Where each terminal of the grammar ends. A scan returns its start where the terminal is not there, and is linear in
 * what it reads.
 */
import { excerpt } from '../../../errors/describe.js';
import { SyntaxFault } from '../checks/fault.js';

// eslint-disable-next-line no-control-regex
export const IRI_REFERENCE = /<[^\x00-\x20<>"{}|^`]*>/y;
/** Takes one subtag more than a tag may have. Without a bound, the match would need stack for each. */
export const LANGUAGE = /@[a-z]+(?:-[a-z\d]+){0,65}(?:--[a-z]+)?/iy;
export const NUMBER = /[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)e[+-]?\d+|\d*\.\d+|\d+)/iy;
export const SYMBOL = /<<\(|\)>>|<<|>>|\{\||\|\}|\|\||&&|\^\^|[!<>]=|[-+*/{}()[\].,;|^?!=<>~]/y;

const COMMENT = /#[^\r\n]*/y;
const LOCAL_ESCAPE = /%[\dA-Fa-f]{2}|\\[_~.!$&'()*+,;=/?#@%-]/y;
const CODE_POINT_ESCAPE = /\\(?:u[\dA-Fa-f]{4}|U[\dA-Fa-f]{8})/y;
const ESCAPE_LETTERS = 'tbnrf"\'\\';
const ESCAPED_CHARACTERS = '\t\b\n\r\f"\'\\';

const HYPHEN = 0x2d;
const DOT = 0x2e;
const COLON = 0x3a;
const UNDERSCORE = 0x5f;

export function endOfMatch(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : start;
}

export function isAsciiLetter(unit: number): boolean {
  return (unit >= 0x61 && unit <= 0x7a) || (unit >= 0x41 && unit <= 0x5a);
}

/** PN_CHARS_BASE. Surrogates stand in for the planes above the first, since the text has no lone ones. */
function isLetter(unit: number): boolean {
  if (unit < 0xc0) return isAsciiLetter(unit);
  if (unit < 0x300) return unit !== 0xd7 && unit !== 0xf7;
  if (unit < 0x2000) return unit >= 0x370 && unit !== 0x37e;
  return (
    unit === 0x200c ||
    unit === 0x200d ||
    (unit >= 0x2070 && unit <= 0x218f) ||
    (unit >= 0x2c00 && unit <= 0x2fef) ||
    (unit >= 0x3001 && unit <= 0xdb7f) ||
    (unit >= 0xdc00 && unit <= 0xdfff) ||
    (unit >= 0xf900 && unit <= 0xfdcf) ||
    (unit >= 0xfdf0 && unit <= 0xfffd)
  );
}

/** Of a variable, a blank node label or a local name. */
function startsName(unit: number): boolean {
  return isLetter(unit) || (unit >= 0x30 && unit <= 0x39) || unit === UNDERSCORE;
}

function continuesVariable(unit: number): boolean {
  return (
    startsName(unit) ||
    unit === 0xb7 ||
    (unit >= 0x300 && unit <= 0x36f) ||
    unit === 0x203f ||
    unit === 0x2040
  );
}

function endOfDottedName(text: string, start: number): number {
  for (let at = start; ; at++) {
    const unit = text.charCodeAt(at);
    if (!continuesVariable(unit) && unit !== HYPHEN && unit !== DOT) return at;
  }
}

/** `start` is at the `?` or `$`. */
export function endOfVariable(text: string, start: number): number {
  if (!startsName(text.charCodeAt(start + 1))) return start;
  let end = start + 2;
  while (continuesVariable(text.charCodeAt(end))) end++;
  return end;
}

export function endOfBlankNodeLabel(text: string, start: number): number {
  if (!text.startsWith('_:', start) || !startsName(text.charCodeAt(start + 2))) return start;
  let end = endOfDottedName(text, start + 2);
  while (text[end - 1] === '.') end--;
  return end;
}

/** With any dots at its end, although a prefix may not have them. */
export function endOfPrefix(text: string, start: number): number {
  return isLetter(text.charCodeAt(start)) ? endOfDottedName(text, start) : start;
}

export function endOfLocalName(text: string, start: number): number {
  let end = start;
  for (let at = start; ;) {
    const unit = text.charCodeAt(at);
    if (startsName(unit) || unit === COLON) end = ++at;
    else if (at > start && (unit === HYPHEN || continuesVariable(unit))) end = ++at;
    // A dot is part of the name only if more of the name follows.
    else if (at > start && unit === DOT) at++;
    else if ((text[at] === '%' || text[at] === '\\') && endOfMatch(LOCAL_ESCAPE, text, at) > at)
      end = at = LOCAL_ESCAPE.lastIndex;
    else return end;
  }
}

/** Skips white space and comments. */
export function endOfBlanks(text: string, start: number): number {
  for (let at = start; ;) {
    const char = text[at];
    if (char === ' ' || char === '\n' || char === '\t' || char === '\r') at++;
    else if (char === '#') at = endOfMatch(COMMENT, text, at);
    else return at;
  }
}

/** The one or three quotation marks that open the string at `start`. */
export function quotesAt(text: string, start: number): string {
  const quote = text[start];
  return text[start + 1] === quote && text[start + 2] === quote ? quote.repeat(3) : quote;
}

export function endOfString(text: string, start: number): number {
  const quotes = quotesAt(text, start);
  for (let at = start + quotes.length; at < text.length;) {
    const char = text[at];
    if (char === quotes[0] && text.startsWith(quotes, at)) return at + quotes.length;
    if (quotes.length === 1 && (char === '\n' || char === '\r')) break;
    if (char !== '\\') at++;
    else at = ESCAPE_LETTERS.includes(text[at + 1]) ? at + 2 : endOfCodePointEscape(text, at);
  }
  throw new SyntaxFault('This string is not closed.', start);
}

export function endOfCodePointEscape(text: string, start: number): number {
  const end = endOfMatch(CODE_POINT_ESCAPE, text, start);
  if (end === start)
    throw new SyntaxFault(`${excerpt(text.slice(start, start + 2))} does not start a valid escape.`, start);
  const point = parseInt(text.slice(start + 2, end), 16);
  if (point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff))
    throw new SyntaxFault(`${text.slice(start, end)} is not a Unicode character.`, start);
  return end;
}

/** The value of the inside of a string or an IRI, whose escapes the scan has checked. */
export function unescaped(text: string): string {
  if (!text.includes('\\')) return text;
  return text.replace(/\\(?:u.{4}|U.{8}|.)/g, (escape) =>
    escape.length > 2
      ? String.fromCodePoint(parseInt(escape.slice(2), 16))
      : ESCAPED_CHARACTERS[ESCAPE_LETTERS.indexOf(escape[1])],
  );
}
