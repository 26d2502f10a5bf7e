import { excerpt } from '../../errors/describe.js';
import {
  type Annotation,
  asEncodedTerm,
  encodeAnnotated,
  type EncodedTerm,
  encodeIri,
  encodeString,
  encodeTriple,
} from '../../terms/encoded-term.js';
import { hasScheme, iriProblem, isBlankLabel, MAX_TRIPLE_DEPTH } from '../../terms/grammar.js';
import type { BlankLabels } from '../input/blank-labels.js';
import { errorAt, tripleTooDeep } from '../input/reader.js';
import { Annotations } from './annotations.js';
import { isEscaped, unescape } from './unescape.js';

export const END_OF_LINE = -1;
export const HASH = 0x23;
export const DOT = 0x2e;
export const LESS_THAN = 0x3c;
export const UNDERSCORE = 0x5f;
const TAB = 0x09;
const LF = 0x0a;
const SPACE = 0x20;
const QUOTE = 0x22;
const AT = 0x40;
const CARET = 0x5e;

const LABEL_RUN = /[^ \t\r\n<>"#()]*/y;
const LANGUAGE_RUN = /@[A-Za-z0-9-]*/y;
const VERSION = /VERSION[ \t]*(?=")/y;

/**
 * Reads the terms of N-Quads a line at a time. Ends of lines, IRIs and strings are found by `indexOf`, which is
 * far quicker than a loop over characters.
 */
export class LineScanner {
  /** The number of the current line. */
  line = 0;
  lineStart = 0;
  private text = '';
  private at = 0;
  private lineEnd = 0;
  private nextLineStart = 0;
  // Each of these is searched for again only once it is passed, so that a text without any is searched once.
  private nextLf = -1;
  private nextCr = -1;
  private nextBackslash = -1;
  private readonly annotations = new Annotations((problem, at) => this.fail(problem, at));

  constructor(private readonly labels: BlankLabels) {}

  /** Goes on with `text`, which starts at the start of a line and ends at the end of one. */
  reset(text: string): void {
    this.text = text;
    this.nextLineStart = 0;
    this.nextLf = this.nextCr = this.nextBackslash = -1;
  }

  nextLine(): boolean {
    const start = this.nextLineStart;
    if (start >= this.text.length) return false;
    if (this.nextLf < start) this.nextLf = this.find('\n', start);
    if (this.nextCr < start) this.nextCr = this.find('\r', start);
    const end = Math.min(this.nextLf, this.nextCr);
    const isCrLf = end === this.nextCr && end + 1 < this.text.length && this.text.charCodeAt(end + 1) === LF;
    this.at = this.lineStart = start;
    this.lineEnd = end;
    this.nextLineStart = end + (isCrLf ? 2 : 1);
    this.line++;
    return true;
  }

  /** Skips blanks, and returns the character after them or `END_OF_LINE`. */
  peek(): number {
    for (; this.at < this.lineEnd; this.at++) {
      const char = this.text.charCodeAt(this.at);
      if (char !== SPACE && char !== TAB) return char;
    }
    return END_OF_LINE;
  }

  /** Steps over the character that `peek` returned. */
  skip(): void {
    this.at++;
  }

  /** Steps over a version directive, if one is next. */
  skipVersion(): boolean {
    if (this.match(VERSION) === undefined) return false;
    this.string();
    return true;
  }

  isAtIri(): boolean {
    return this.peek() === LESS_THAN && this.text.charCodeAt(this.at + 1) !== LESS_THAN;
  }

  /**
   * Reads `<iri>` and returns it unchecked, without the `>`. For a valid IRI without escapes that is its encoded term, and
   * otherwise it equals no valid encoded term. Precondition: `isAtIri()`.
   */
  rawIri(): string {
    const start = this.at;
    const end = this.text.indexOf('>', start);
    if (end < 0 || end > this.lineEnd) this.fail(`An IRI has no closing ">" before ${this.nameOfEnd()}`);
    this.at = end + 1;
    return this.text.slice(start, end);
  }

  /** The encoded term for what `rawIri` has just returned. */
  checkIri(raw: string): EncodedTerm {
    const start = this.at - raw.length;
    const hasEscape = raw.includes('\\');
    const iri = hasEscape ? this.unescape(raw.slice(1), 'iri', start) : raw.slice(1);
    const problem = iriProblem(iri);
    if (!problem) return hasEscape ? encodeIri(iri) : asEncodedTerm(raw);
    const advice = hasScheme(iri) ? '' : ' (to resolve it, pass baseIri and the format "turtle" or "trig")';
    this.fail(`The IRI ${excerpt(iri)} ${problem}${advice}`, start - 1);
  }

  /** Reads an IRI or a blank node. */
  resource(role: string): EncodedTerm {
    if (this.isAtIri()) return this.checkIri(this.rawIri());
    if (!this.text.startsWith('_:', this.at)) this.expected(`an IRI or a blank node as the ${role}`);
    const start = this.at;
    this.at += 2;
    const run = this.match(LABEL_RUN)!;
    // A label may hold dots but not end in one, so a last dot ends the statement.
    const label = run.endsWith('.') ? run.slice(0, -1) : run;
    if (!isBlankLabel(label)) this.fail(`${excerpt(label)} is not a blank node label`, start);
    this.at = start + 2 + label.length;
    return this.labels.labelled(label);
  }

  expectPredicate(): void {
    if (!this.isAtIri()) this.expected('an IRI as the predicate');
  }

  /** Reads any term. `depth` counts the triple terms around it. */
  object(depth = 0): EncodedTerm {
    const char = this.peek();
    if (char === QUOTE) return this.literal();
    if (char === UNDERSCORE || this.isAtIri()) return this.resource('object');
    if (!this.text.startsWith('<<(', this.at))
      this.expected('an IRI, a blank node, a literal or a triple term');
    return this.tripleTerm(depth + 1);
  }

  expected(what: string): never {
    const rest = this.text.slice(this.at, this.lineEnd);
    this.fail(`Expected ${what} but found ${rest ? excerpt(rest) : this.nameOfEnd()}`);
  }

  fail(problem: string, at = this.at): never {
    throw errorAt('SYNTAX', problem, this.line, at - this.lineStart + 1);
  }

  private tripleTerm(depth: number): EncodedTerm {
    if (depth > MAX_TRIPLE_DEPTH) throw tripleTooDeep(this.line);
    this.at += 3;
    const subject = this.resource('subject');
    this.expectPredicate();
    const predicate = this.checkIri(this.rawIri());
    const object = this.object(depth);
    this.peek();
    if (!this.text.startsWith(')>>', this.at)) this.expected('")>>"');
    this.at += 3;
    return encodeTriple(subject, predicate, object);
  }

  private literal(): EncodedTerm {
    const value = this.string();
    const char = this.peek();
    if (char === AT) return encodeAnnotated(value, this.language());
    if (char === CARET) return encodeAnnotated(value, this.datatype());
    // Refused here, so that the "" which opens one of Turtle's long strings is never taken for a term.
    if (char === QUOTE) this.fail('A quote inside a string must be escaped', this.at - 1);
    return encodeString(value);
  }

  private string(): string {
    const { text } = this;
    const start = this.at + 1;
    let end = this.find('"', start);
    if (this.nextBackslash < start) this.nextBackslash = this.find('\\', start);
    const hasEscape = this.nextBackslash < end;
    while (hasEscape && end < this.lineEnd && isEscaped(text, end)) end = this.find('"', end + 1);
    if (end >= this.lineEnd) this.fail(`A string has no closing quote before ${this.nameOfEnd()}`);
    this.at = end + 1;
    const raw = text.slice(start, end);
    return hasEscape ? this.unescape(raw, 'string', start) : raw;
  }

  private language(): Annotation {
    const start = this.at;
    return this.annotations.language(this.match(LANGUAGE_RUN)!, start);
  }

  private datatype(): Annotation {
    const start = this.at;
    if (!this.text.startsWith('^^', start)) this.expected('"^^"');
    this.at += 2;
    if (!this.isAtIri()) this.expected('an IRI as the datatype');
    const written = this.rawIri();
    return this.annotations.find(written) ?? this.annotations.datatype(this.checkIri(written), start);
  }

  private unescape(raw: string, within: 'string' | 'iri', start: number): string {
    return unescape(raw, within, (offset, escape) =>
      this.fail(`${escape} is not a valid escape`, start + offset),
    );
  }

  /** Reads what a sticky pattern matches here. No pattern matches a line break. */
  private match(pattern: RegExp): string | undefined {
    const start = (pattern.lastIndex = this.at);
    if (!pattern.test(this.text)) return undefined;
    this.at = pattern.lastIndex;
    return this.text.slice(start, this.at);
  }

  /** Where `char` is next, or the text's length. */
  private find(char: string, from: number): number {
    const at = this.text.indexOf(char, from);
    return at < 0 ? this.text.length : at;
  }

  private nameOfEnd(): string {
    return this.lineEnd === this.text.length
      ? 'the end of the document, which may be cut off'
      : 'the end of the line';
  }
}
