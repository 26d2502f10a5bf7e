/** Turtle's prefixed names, blank node labels and keywords. */
import { isBlankLabel } from '../../terms/grammar.js';
import { type Cursor, DOT } from './cursor.js';

const COLON = 0x3a;
const PERCENT = 0x25;
const BACKSLASH = 0x5c;

const IS_NAME_CHAR = Uint8Array.from({ length: 128 }, (_, char) => +/[\w.-]/.test(String.fromCharCode(char)));
const PLAIN_LOCAL = /^[\w:][\w.:-]*$/;
const ESCAPE = /\\([_~.!$&'()*+,;=/?#@%-])/g;
const PERCENT_ENCODED = /%[\da-f]{2}/gi;

/** Where a prefix, a label or a keyword that starts at `start` ends. What lies outside ASCII is checked later. */
export function endOfName(cursor: Cursor, start: number): number {
  const { text } = cursor;
  let end = start;
  for (; end < text.length; end++) {
    const char = text.charCodeAt(end);
    if (char < 128 && IS_NAME_CHAR[char] === 0) break;
  }
  cursor.require(end);
  while (end > start && text.charCodeAt(end - 1) === DOT) end--;
  return end;
}

/** Where the part of a prefixed name after its colon ends. A last dot ends the statement instead. */
export function endOfLocal(cursor: Cursor, start: number): number {
  const { text } = cursor;
  let end = start;
  let at = start;
  // It cannot start with a dot.
  const bound = text.charCodeAt(at) === DOT ? at : text.length;
  for (; at < bound; at++) {
    const char = text.charCodeAt(at);
    if (char === BACKSLASH && text.charCodeAt(at + 1) > 0x20) at++;
    else if (char === DOT) continue;
    else if (char < 128 && IS_NAME_CHAR[char] === 0 && char !== COLON && char !== PERCENT) break;
    end = at + 1;
  }
  cursor.require(at);
  return end;
}

/** The text that a local name adds to its namespace, or undefined if it is not valid. */
export function decodeLocal(written: string): string | undefined {
  if (written === '' || PLAIN_LOCAL.test(written)) return written;
  const asLabel = written.replace(ESCAPE, '_').replace(PERCENT_ENCODED, '_').replaceAll(':', '_');
  return isBlankLabel(asLabel) ? written.replace(ESCAPE, '$1') : undefined;
}
