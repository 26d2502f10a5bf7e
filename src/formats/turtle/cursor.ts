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
  // Each of these is searched for again only once it is passed, so that a text without any is searched once.
  private nextLf = -1;
  private nextCr = -1;
  private nextBackslash = -1;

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
    this.nextLf = this.nextCr = this.nextBackslash = -1;
  }

  moveTo({ offset, line, lineOffset }: Position): void {
    this.at = offset - this.offset;
    this.line = line;
    this.lineOffset = lineOffset;
    this.nextLf = this.nextCr = this.nextBackslash = -1;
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

  /** Where the line ends, or else the text. Precondition: `from` is not before that of an earlier call. */
  endOfLine(from: number): number {
    if (this.nextLf < from) this.nextLf = this.find('\n', from);
    if (this.nextCr < from) this.nextCr = this.find('\r', from);
    return this.nextLf < this.nextCr ? this.nextLf : this.nextCr;
  }

  /** Has the precondition of `endOfLine`. */
  hasBackslash(from: number, end: number): boolean {
    if (this.nextBackslash < from) this.nextBackslash = this.find('\\', from);
    return this.nextBackslash < end;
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
        const end = endOfComment(text, at);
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

const COMMENT = /[^\r\n]*/y;

/** Leaves the searches of `endOfLine` alone, since `peekPart` comes back from beyond a comment. */
function endOfComment(text: string, start: number): number {
  COMMENT.lastIndex = start;
  COMMENT.test(text);
  return COMMENT.lastIndex;
}
