import { type Cursor, END } from './cursor.js';
import { closingOf, quotesAt } from './strings.js';

const MARK = /<<|>>|<=|\{\||\|\}|[.,;()[\]{}<>]/y;
/** A quote or a hash in the middle of a word is more likely part of a bad name than the start of something. */
const WORD = /[^][^\s"<>.,;()[\]{}|]*/y;
const OPENING = ['[', '(', '<<', '{|'];
const CLOSING = [']', ')', '>>', '|}'];

/** Whether a line that starts with `char` may start a statement, going by the token before it and the layout. */
export function mayStartStatement(cursor: Cursor, previous: string, indentation: number): boolean {
  if (cursor.offset + cursor.at - cursor.lineOffset > indentation) return false;
  const continues = previous === ';' || previous === ',' || OPENING.includes(previous);
  if (continues && cursor.line === cursor.previousLine + 1) return false;
  return /[^\d"'.,;)\]{}|>~^+-]/.test(cursor.text[cursor.at] ?? '.');
}

/**
 * Passes over the rest of an invalid statement. It ends at a dot outside strings, IRIs and brackets. The fault may hide
 * that dot, so it also ends before a line that is laid out like the start of a statement.
 */
export class Skipper {
  private braces = 0;
  private previous: string | undefined;
  /** The offset after the latest word. A dot there that more follows is part of a name or a number. */
  private wordEnd = -1;

  constructor(
    private readonly cursor: Cursor,
    private brackets: number,
    /** That of the line on which the statement started. */
    private readonly indentation: number,
    private readonly isInGraph: boolean,
  ) {}

  /** Whether the document ended inside braces. */
  get isInBraces(): boolean {
    return this.braces > 0;
  }

  /** Passes over one token, or returns true if the statement has ended. */
  step(): boolean {
    const { cursor, previous } = this;
    const char = cursor.startToken();
    if (char === END) return true;
    if (this.braces === 0) {
      if (this.isInGraph && cursor.text[cursor.at] === '}') return true;
      const isOnNewLine = previous !== undefined && cursor.line !== cursor.previousLine;
      if (isOnNewLine && mayStartStatement(cursor, previous, this.indentation)) return true;
    }
    const token = this.read();
    // A graph ends at its brace, and a formula of Notation3 goes on.
    const goesOn = token === '}' && '=.;,'.includes(String.fromCharCode(cursor.peekPart()));
    cursor.endToken();
    this.previous = token;
    if (OPENING.includes(token)) this.brackets++;
    else if (CLOSING.includes(token)) this.brackets--;
    else if (token === '{') this.braces++;
    else if (token === '}') this.braces = Math.max(0, this.braces - 1);
    return (token === '.' || (token === '}' && !goesOn)) && this.braces === 0 && this.brackets <= 0;
  }

  /** Returns the token's text if it is a mark, and `''` otherwise. */
  private read(): string {
    const { cursor } = this;
    const { text, at } = cursor;
    if (text[at] === '"' || text[at] === "'") return this.readString();
    const isInWord = cursor.offset + at === this.wordEnd;
    const mark = cursor.match(MARK);
    if (mark === undefined) {
      cursor.match(WORD);
      this.wordEnd = cursor.offset + cursor.at;
    } else if (mark === '<') {
      cursor.at = Math.max(cursor.at, cursor.endOfIri(cursor.at) + 1);
    } else if (mark !== '.' || !(isInWord ? /[\w:]/ : /\d/).test(text[at + 1] ?? '')) {
      return mark;
    }
    return '';
  }

  /** A string that is not closed takes its line, whose last mark then stands for it. */
  private readString(): string {
    const { cursor } = this;
    const quotes = quotesAt(cursor);
    const end = closingOf(cursor, quotes);
    const { text, at } = cursor;
    if (end >= 0) cursor.passLines(end + quotes.length);
    else cursor.passLines(quotes.length === 1 ? cursor.endOfLine(at) : text.length);
    const last = end >= 0 ? '' : text.slice(at, cursor.at).trimEnd().at(-1)!;
    return '.;,'.includes(last) ? last : '';
  }
}
