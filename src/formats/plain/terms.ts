import { type EncodedTerm, encodeString, encodeXsd } from '../../terms/encoded-term.js';
import { RDF_TYPE } from '../../terms/rdf-terms.js';
import { SCOPE_LENGTH } from '../input/blank-labels.js';
import type { ReadContext } from '../input/reader.js';
import { CHARACTER_ESCAPES, characterOf } from '../nquads/unescape.js';
import { ByteIndex } from './byte-index.js';
import { TermStarts } from './term-starts.js';
import { bytes, endOfIri, endOfText } from './window.js';

/** In place of a term's index: this is for the reader of text. */
export const NOT_PLAIN = -1;

export const LF = 0x0a;
export const CR = 0x0d;
export const COMMA = 0x2c;
export const DOT = 0x2e;
export const SEMICOLON = 0x3b;
const SPACE = 0x20;
const QUOTE = 0x22;
const HYPHEN = 0x2d;
const COLON = 0x3a;
const LESS_THAN = 0x3c;
const GREATER_THAN = 0x3e;
const AT = 0x40;
const BACKSLASH = 0x5c;
const CARET = 0x5e;
const UNDERSCORE = 0x5f;
const LETTER_A = 0x61;

const table = (pattern: RegExp): Uint8Array =>
  Uint8Array.from({ length: 256 }, (_, byte) => +pattern.test(String.fromCharCode(byte)));
export const IS_BLANK = table(/[ \t]/);
const IS_SPACE = table(/[ \t\r\n]/);
const ENDS_WORD = table(/[ \t\r\n,;]/);
const FOLLOWS_STRING = table(/[.,;<_]/);
const IS_DIGIT = table(/\d/);
const IS_LETTER = table(/[A-Za-z]/);
const IN_NAME = table(/[\w-]/);
const IN_SCHEME = table(/[A-Za-z\d+.-]/);
const IN_IRI = table(/[^\0- <>"{}|^`\\]/);

const encoder = new TextEncoder();
const [STRING, INTEGER, DECIMAL, BOOLEAN] = [
  encodeString(''),
  ...['integer', 'decimal', 'boolean'].map((name) => encodeXsd('', name)),
].map((start) => encoder.encode(start));

/**
 * Reads terms as they are usually written, from the window. Each method reads at `at`, moves past the term, and returns
 * its index in the batch or `NOT_PLAIN`. It may overwrite the term and what lies before it.
 */
export class PlainTerms {
  at = 0;
  readonly starts: TermStarts;
  private isTurtle = false;
  private index!: ByteIndex;
  private type = NOT_PLAIN;

  constructor(private readonly context: ReadContext) {
    this.starts = new TermStarts(context.labels);
  }

  get isCrowded(): boolean {
    return this.index.members.isCrowded;
  }

  /** The batch is this reader's until `end`. */
  begin(isTurtle: boolean): void {
    const { into } = this.context;
    this.isTurtle = isTurtle;
    this.type = NOT_PLAIN;
    if (this.index?.generation !== into.generation) this.index = new ByteIndex(into);
  }

  end(): void {
    this.index.deliver();
  }

  /** The index of a valid term that is not read from the window. */
  given(term: EncodedTerm): number {
    this.index.deliver();
    return this.context.into.term(term);
  }

  /** An IRI or a blank node. Subjects and graph names come in runs, so it tries the `likely` one first. */
  resource(likely: number): number {
    const { at } = this;
    if (bytes[at] !== LESS_THAN) return bytes[at] === UNDERSCORE ? this.blank() : this.prefixed();
    if (likely >= 0) {
      const { members } = this.index;
      const end = at + members.lengthOf(likely);
      if (end > at && bytes[end] === GREATER_THAN && members.isAt(likely, at)) {
        this.at = end + 1;
        return likely;
      }
    }
    return this.iri();
  }

  predicate(): number {
    const { at } = this;
    if (bytes[at] === LESS_THAN) return this.iri();
    if (bytes[at] !== LETTER_A || !IS_BLANK[bytes[at + 1]] || !this.isTurtle) return this.prefixed();
    this.at++;
    return this.type >= 0 ? this.type : (this.type = this.given(RDF_TYPE));
  }

  object(): number {
    const first = bytes[this.at];
    if (first === LESS_THAN) return this.iri();
    if (first === QUOTE) return this.literal();
    if (first === UNDERSCORE) return this.blank();
    if (!this.isTurtle) return NOT_PLAIN;
    if (IS_DIGIT[first] || first === HYPHEN) return this.number();
    const end = endOfName(this.at);
    return bytes[end] === COLON ? this.prefixed() : this.boolean(end);
  }

  /** The batch holds valid terms only, so an IRI that it has already needs no check. */
  private iri(): number {
    const from = this.at;
    const to = endOfIri(from);
    this.at = to + 1;
    const known = this.index.members.find(from, to);
    if (known >= 0) return known;
    return isIri(from + 1, to) ? this.index.addBytes(from, to) : NOT_PLAIN;
  }

  private prefixed(): number {
    const colon = endOfName(this.at);
    const end = endOfLocal(colon);
    if (end < 0 || !this.isTurtle || bytes[this.at] === UNDERSCORE) return NOT_PLAIN;
    const start = this.starts.of(this.at, colon + 1);
    this.at = end;
    return this.joined(start, colon + 1, end);
  }

  private blank(): number {
    const { at } = this;
    const end = endOfLocal(at + 1);
    if (end <= at + 2) return NOT_PLAIN;
    // A label that has a scope gets another in its place.
    const scopeEnd = at + 2 + SCOPE_LENGTH;
    const rest = scopeEnd <= end && bytes[scopeEnd - 1] === UNDERSCORE ? scopeEnd : at + 2;
    this.at = end;
    return this.joined(this.starts.of(at, rest), rest, end);
  }

  private number(): number {
    const from = this.at;
    const digits = bytes[from] === HYPHEN ? from + 1 : from;
    const point = endOfDigits(digits);
    const end = bytes[point] === DOT && IS_DIGIT[bytes[point + 1]] ? endOfDigits(point + 1) : point;
    if (point === digits || !endsWord(end)) return NOT_PLAIN;
    this.at = end;
    return this.joined(end === point ? INTEGER : DECIMAL, from, end);
  }

  private boolean(end: number): number {
    const from = this.at;
    if (!endsWord(end) || !(spells('true', from, end) || spells('false', from, end))) return NOT_PLAIN;
    this.at = end;
    return this.joined(BOOLEAN, from, end);
  }

  private literal(): number {
    const from = this.at + 1;
    let hasEscapes = false;
    let to = endOfText(from);
    while (bytes[to] !== QUOTE) {
      const isEscape = bytes[to] === BACKSLASH;
      if (isEscape) to++;
      if (bytes[to] === LF || bytes[to] === CR) return NOT_PLAIN;
      hasEscapes ||= isEscape;
      to = endOfText(to + 1);
    }
    const start = this.annotation(to + 1);
    if (hasEscapes) to = unescape(from, to);
    return to < 0 ? NOT_PLAIN : this.joined(start, from, to);
  }

  /** Reads what follows a string. */
  private annotation(at: number): Uint8Array | undefined {
    let end = at;
    if (bytes[at] === AT) {
      do end++;
      while (IN_NAME[bytes[end]]);
    } else if (bytes[at] === CARET && bytes[at + 1] === CARET) {
      end = bytes[at + 2] === LESS_THAN ? endOfIri(at) + 1 : endOfLocal(endOfName(at + 2));
      if (end < 0) return undefined;
    } else {
      // Blanks may stand before a tag or a datatype, and two quotes may open a long string.
      while (IS_SPACE[bytes[end]]) end++;
      this.at = at;
      return FOLLOWS_STRING[bytes[end]] ? STRING : undefined;
    }
    this.at = end;
    return this.starts.of(at, end);
  }

  /** The term that is `start` and then some bytes of the window. */
  private joined(start: Uint8Array | undefined, rest: number, to: number): number {
    if (start === undefined) return NOT_PLAIN;
    const from = rest - start.length;
    for (let at = 0; at < start.length; at++) bytes[from + at] = start[at];
    const known = this.index.members.find(from, to);
    return known >= 0 ? known : this.index.addBytes(from, to);
  }
}

/** Replaces a string's escapes in place. Returns where it then ends, or -1 if one is not valid. */
function unescape(from: number, to: number): number {
  let end = from;
  while (from < to) {
    const byte = bytes[from++];
    if (byte !== BACKSLASH) {
      bytes[end++] = byte;
      continue;
    }
    const letter = String.fromCharCode(bytes[from++]);
    const digits = letter === 'u' ? 4 : letter === 'U' ? 8 : 0;
    const character = digits
      ? characterOf(String.fromCharCode(...bytes.subarray(from, (from += digits))))
      : CHARACTER_ESCAPES[letter];
    if (character === undefined) return -1;
    if (digits) end += encoder.encodeInto(character, bytes.subarray(end)).written;
    else bytes[end++] = character.charCodeAt(0);
  }
  return end;
}

function isIri(from: number, to: number): boolean {
  let at = from;
  while (IN_SCHEME[bytes[at]]) at++;
  if (!IS_LETTER[bytes[from]] || bytes[at] !== COLON) return false;
  while (IN_IRI[bytes[at]]) at++;
  return at === to;
}

function endOfDigits(at: number): number {
  while (IS_DIGIT[bytes[at]]) at++;
  return at;
}

/** A name may hold dots, but neither starts nor ends with one. */
function endOfName(from: number): number {
  let at = from;
  while (IN_NAME[bytes[at]] || (at > from && bytes[at] === DOT && IN_NAME[bytes[at + 1]])) at++;
  return at;
}

/** Where the name after a colon ends, or -1 if there is no colon, or the name is not plain. */
function endOfLocal(colon: number): number {
  if (bytes[colon] !== COLON || bytes[colon + 1] === HYPHEN) return -1;
  const end = endOfName(colon + 1);
  return endsWord(end) ? end : -1;
}

function endsWord(at: number): boolean {
  return ENDS_WORD[bytes[at]] === 1 || (bytes[at] === DOT && bytes[at + 1] <= SPACE);
}

function spells(word: string, from: number, to: number): boolean {
  let at = 0;
  while (at < word.length && bytes[from + at] === word.charCodeAt(at)) at++;
  return at === word.length && from + at === to;
}
