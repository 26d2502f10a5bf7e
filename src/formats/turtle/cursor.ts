import type { SixfoldError } from '../../errors/error.js';
import { errorAt } from '../input/reader.js';

export const END = -1;
export const DOT = 0x2e;
export const LESS_THAN = 0x3c;
const TAB = 0x09;
const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;
const HASH = 0x23;

export const END_OF_DOCUMENT = 'the end of the document, which may be cut off';

/** How far past its end the next characters can change what a token is. */
const LOOKAHEAD = 12;

/** Thrown where the text ends inside a token. The token is read again from its start once there is more. */
export const INCOMPLETE = new Error('The token is incomplete.');

/** A place in the document. Offsets count from the document's start. */
export interface Position {
  readonly offset: number;
  readonly line: number;
  readonly lineOffset: number;
}

/** Remembers where a character is next, so that a text without any is searched once and not once for each token. */
class Search {
  private from = 0;
  private found = -1;

  constructor(private readonly char: string) {}

  reset(): void {
    this.found = -1;
  }

  /** Gives the text's length if there is none. */
  next(text: string, from: number): number {
    if (from > this.found || from < this.from) {
      const at = text.indexOf(this.char, (this.from = from));
      this.found = at < 0 ? text.length : at;
    }
    return this.found;
  }
}

/** A window on a document that arrives in slices, with a place in it and that of the token being read. */
export class Cursor {
  text = '';
  /** How much of the document lies before `text`. */
  offset = 0;
  at = 0;
  lineOffset = 0;
  /** Whether the document ends with `text`. */
  isFinal = false;
  start = 0;
  startLine: number;
  /** Where the token before this one ended. */
  previousLine: number;
  previousColumn = 1;
  private startLineOffset = 0;
  /** A token that ends after this may go on in the next slice. */
  private limit = -1;
  private readonly lf = new Search('\n');
  private readonly cr = new Search('\r');
  private readonly backslash = new Search('\\');
  private readonly greaterThan = new Search('>');

  constructor(public line: number) {
    this.startLine = this.previousLine = line;
  }

  get tokenPosition(): Position {
    return { offset: this.offset + this.start, line: this.startLine, lineOffset: this.startLineOffset };
  }

  /** Between tokens: adds to the text, and drops what lies before the offset `keptFrom`. */
  extend(slices: string[], keptFrom: number, isFinal: boolean): void {
    const dropped = keptFrom - this.offset;
    const text = (this.text = [this.text.slice(dropped), ...slices].join(''));
    this.offset = keptFrom;
    this.start = this.at -= dropped;
    this.isFinal = isFinal;
    // No token looks past a blank, so a statement that ends a slice with its line is read at once.
    let limit = text.length - 1;
    while (limit > text.length - LOOKAHEAD && text.charCodeAt(limit) > SPACE) limit--;
    this.limit = isFinal ? Infinity : limit;
    for (const search of [this.lf, this.cr, this.backslash, this.greaterThan]) search.reset();
  }

  moveTo({ offset, line, lineOffset }: Position): void {
    this.at = offset - this.offset;
    this.line = line;
    this.lineOffset = lineOffset;
  }

  /** Moves to the next token, and returns its first character or `END`. */
  startToken(): number {
    const char = this.skipBlanks();
    this.start = this.at;
    this.startLine = this.line;
    this.startLineOffset = this.lineOffset;
    if (char === END && !this.isFinal) throw INCOMPLETE;
    return char;
  }

  endToken(): void {
    this.previousLine = this.line;
    this.previousColumn = this.offset + this.at - this.lineOffset + 1;
  }

  /** Inside a token: moves to its next part, and returns the first character of that or `END`. */
  nextPart(): number {
    const char = this.skipBlanks();
    this.require(char === END ? this.text.length : this.at + 1);
    return char;
  }

  /** What `nextPart` would return. */
  peekPart(): number {
    const { at, line, lineOffset } = this;
    const char = this.skipBlanks();
    this.at = at;
    this.line = line;
    this.lineOffset = lineOffset;
    if (char === END && !this.isFinal) throw INCOMPLETE;
    return char;
  }

  /** Moves past the one character that `peekPart` returned. */
  takePeeked(): void {
    this.skipBlanks();
    this.at++;
  }

  /** Makes sure that the text which follows cannot change the meaning of that before `end`. */
  require(end: number): void {
    if (end > this.limit) throw INCOMPLETE;
  }

  /** Reads what a sticky pattern matches here. It must not match a line break. */
  match(pattern: RegExp): string | undefined {
    const start = (pattern.lastIndex = this.at);
    const end = pattern.test(this.text) ? pattern.lastIndex : start;
    this.require(Math.max(end, start + 1));
    this.at = end;
    return end === start ? undefined : this.text.slice(start, end);
  }

  /** Moves forward over text that may have line breaks. */
  passLines(end: number): void {
    for (let at = this.endOfLine(this.at); at < end; at = this.endOfLine(at + 1)) this.noteBreak(at);
    this.at = end;
  }

  /** Where the line ends, or else the text. */
  endOfLine(from: number): number {
    return Math.min(this.lf.next(this.text, from), this.cr.next(this.text, from));
  }

  /** Where the next `>` of the line is, or -1. */
  endOfIri(from: number): number {
    const end = this.greaterThan.next(this.text, from);
    const lineEnd = this.endOfLine(from);
    if (end < lineEnd) return end;
    if (lineEnd === this.text.length && !this.isFinal) throw INCOMPLETE;
    return -1;
  }

  hasBackslash(from: number, end: number): boolean {
    return this.backslash.next(this.text, from) < end;
  }

  /** Names the end of the line, for a message about something that is still open there. */
  nameOfEnd(from: number): string {
    return this.endOfLine(from) === this.text.length ? END_OF_DOCUMENT : 'the end of the line';
  }

  /** Where `part` is next, or the text's length. */
  find(part: string, from: number): number {
    const at = this.text.indexOf(part, from);
    return at < 0 ? this.text.length : at;
  }

  /** An error at a place on the current line. */
  error(problem: string, at = this.at): SixfoldError {
    return errorAt('SYNTAX', problem, this.line, this.offset + at - this.lineOffset + 1);
  }

  errorAtToken(problem: string): SixfoldError {
    return errorAt('SYNTAX', problem, this.startLine, this.offset + this.start - this.startLineOffset + 1);
  }

  errorAfterPrevious(problem: string): SixfoldError {
    return errorAt('SYNTAX', problem, this.previousLine, this.previousColumn);
  }

  /** Skips white space and whole comments. */
  private skipBlanks(): number {
    const { text } = this;
    let { at } = this;
    for (; at < text.length; at++) {
      const char = text.charCodeAt(at);
      if (char === SPACE || char === TAB) continue;
      if (char === LF || char === CR) {
        this.noteBreak(at);
      } else if (char === HASH) {
        const end = this.endOfLine(at);
        if (end === text.length && !this.isFinal) break;
        at = end - 1;
      } else {
        this.at = at;
        return char;
      }
    }
    this.at = at;
    return END;
  }

  private noteBreak(at: number): void {
    const { text } = this;
    if (text.charCodeAt(at) === CR && text[at + 1] === '\n') return;
    this.line++;
    this.lineOffset = this.offset + at + 1;
  }
}
