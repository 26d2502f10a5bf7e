/** Turtle's four kinds of string. */
import { isEscaped, unescape } from '../nquads/unescape.js';
import { type Cursor, END_OF_DOCUMENT, INCOMPLETE } from './cursor.js';

/** The quotes that open the string at the cursor. */
export function quotesAt(cursor: Cursor): string {
  const { text, at } = cursor;
  cursor.require(at + 1);
  const quote = text.charAt(at);
  return text[at + 1] === quote && text[at + 2] === quote ? quote.repeat(3) : quote;
}

/** Where the string at the cursor has its closing quotes, or -1 if it has none. */
export function closingOf(cursor: Cursor, quotes: string): number {
  const { text } = cursor;
  const start = cursor.at + quotes.length;
  const bound = quotes.length === 1 ? cursor.endOfLine(start) : text.length;
  let end = cursor.find(quotes, start);
  while (end < bound && isEscaped(text, end)) end = cursor.find(quotes, end + 1);
  if (end < bound) return end;
  if (bound === text.length && !cursor.isFinal) throw INCOMPLETE;
  return -1;
}

/** Reads the string at the cursor, and returns its value. */
export function readString(cursor: Cursor): string {
  const quotes = quotesAt(cursor);
  const start = cursor.at + quotes.length;
  const end = closingOf(cursor, quotes);
  if (end < 0) {
    const place = quotes.length > 1 ? END_OF_DOCUMENT : cursor.nameOfEnd(start);
    throw cursor.error(`A string has no closing quote before ${place}`);
  }
  let value = cursor.text.slice(start, end);
  if (cursor.hasBackslash(start, end)) {
    value = unescape(value, 'string', (offset, escape) => {
      cursor.passLines(start + offset);
      throw cursor.error(`${escape} is not a valid escape`);
    });
  }
  if (quotes.length === 1) cursor.at = end + 1;
  else cursor.passLines(end + quotes.length);
  return value;
}
