/** Where each terminal of the grammar (section 19.8) ends. Every scan is linear in what it reads. */
import { excerpt } from '../../errors/describe.js';
import { Fault } from './fault.js';

// Surrogates stand in for the planes above the first, so that each class is one unit wide and needs no backtracking.
const LETTER =
  'A-Za-z\\u00C0-\\u00D6\\u00D8-\\u00F6\\u00F8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D\\u2070-\\u218F' +
  '\\u2C00-\\u2FEF\\uDC00-\\uDFFF\\u3001-\\uDB7F\\uF900-\\uFDCF\\uFDF0-\\uFFFD';
const FIRST = `${LETTER}_0-9`;
const LATER = `\\u0300-\\u036F${FIRST}\\u00B7\\u203F-\\u2040`;
const LOCAL_ESCAPE = "%[0-9A-Fa-f]{2}|\\\\[_~.!$&'()*+,;=/?#@%-]";

export const VARIABLE = new RegExp(`[?$][${FIRST}][${LATER}]*`, 'y');
export const BLANK_LABEL = new RegExp(`_:[${FIRST}][${LATER}.-]*`, 'y');
export const PREFIX = new RegExp(`[${LETTER}][${LATER}.-]*`, 'y');
export const LOCAL_NAME = new RegExp(`(?=[${FIRST}:%\\\\])(?:[${LATER}.:-]+|${LOCAL_ESCAPE})*`, 'y');
// eslint-disable-next-line no-control-regex
export const IRI_REFERENCE = /<[^\x00-\x20<>"{}|^`]*>/y;
export const LANGUAGE = /@[a-z][a-z0-9-]*/iy;
export const NUMBER = /[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)e[+-]?\d+|\d*\.\d+|\d+)/iy;
export const WORD = /md5|sha\d+|[a-z][a-z_]*/iy;
export const SYMBOL = /<<\(|\)>>|<<|>>|\{\||\|\}|\|\||&&|\^\^|[!<>]=|[-+*/{}()[\].,;|^?!=<>~]/y;

const COMMENT = /#[^\r\n]*/y;
const ESCAPE = /\\[tbnrf"'\\]/y;
const CODE_POINT_ESCAPE = /\\(?:u([0-9A-Fa-f]{4})|U([0-9A-Fa-f]{8}))/y;

/** Where a sticky pattern's match at `start` ends; `start` itself without a match. */
export function endOfMatch(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : start;
}

/** As `endOfMatch`, for a name that may hold dots but not end in an unescaped one. */
export function endOfName(pattern: RegExp, text: string, start: number): number {
  let end = endOfMatch(pattern, text, start);
  while (end > start && text[end - 1] === '.' && text[end - 2] !== '\\') end--;
  return end;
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

/** `quotes` is the one or three quotation marks at `start`. */
export function endOfString(text: string, start: number, quotes: string): number {
  for (let at = start + quotes.length; at < text.length;) {
    const char = text[at];
    if (char === quotes[0] && text.startsWith(quotes, at)) return at + quotes.length;
    if (quotes.length === 1 && (char === '\n' || char === '\r')) break;
    if (char !== '\\') at++;
    else at = endOfMatch(ESCAPE, text, at) > at ? at + 2 : endOfCodePointEscape(text, at);
  }
  throw new Fault('This string is not closed.', start);
}

export function endOfCodePointEscape(text: string, start: number): number {
  CODE_POINT_ESCAPE.lastIndex = start;
  const match = CODE_POINT_ESCAPE.exec(text);
  if (!match)
    throw new Fault(`${excerpt(text.slice(start, start + 2))} does not start a valid escape.`, start);
  const point = parseInt(match[1] ?? match[2], 16);
  if (point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff)) {
    throw new Fault(`${match[0]} is not a Unicode character.`, start);
  }
  return start + match[0].length;
}
