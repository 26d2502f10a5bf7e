/** Splits a request into tokens, one at a time: the grammar needs to see no further than the next. */
import { excerpt } from '../../../errors/describe.js';
import { SyntaxFault } from '../checks/fault.js';
import { keywordAt } from './keywords.js';
import { MAX_NESTING, MAX_TOKENS, overLimit } from '../checks/limits.js';
import {
  endOfBlankNodeLabel,
  endOfBlanks,
  endOfCodePointEscape,
  endOfLocalName,
  endOfMatch,
  endOfPrefix,
  endOfString,
  endOfVariable,
  IRI_REFERENCE,
  LANGUAGE,
  NUMBER,
  SYMBOL,
} from './terminals.js';

/**
 * A symbol is its own kind, and so is a keyword in upper case. `()` and `[]` may have white space inside. No rule
 * takes `unknown`, so the rule that meets it can say what it expected.
 */
type TokenKind =
  | Uppercase<string>
  | 'a'
  | 'iri'
  | 'prefixedName'
  | 'variable'
  | 'blankNode'
  | 'string'
  | 'language'
  | 'number'
  | 'unknown'
  | 'end';

/** A cursor on the current token, which is the first that the parser has not yet taken. */
export class Tokens {
  kind: TokenKind = 'end';
  start = 0;
  end = 0;
  previousEnd = 0;
  private previousKind: TokenKind = 'end';
  private count = 0;
  private depth = 0;
  /** No prefix starts before here, which spares scanning `true.true.true` again from each word. */
  private plainUntil = 0;

  constructor(readonly text: string) {
    this.advance();
  }

  /** The token as it is written. */
  image(): string {
    return this.text.slice(this.start, this.end);
  }

  is(kind: TokenKind): boolean {
    return this.kind === kind;
  }

  /** Takes the token if it is of this kind. */
  accept(kind: TokenKind): boolean {
    if (this.kind !== kind) return false;
    this.advance();
    return true;
  }

  /** Takes a symbol or a keyword. `expected` words the error where something else could stand here too. */
  expect(kind: TokenKind, expected?: string): void {
    if (!this.accept(kind)) throw this.unexpected(expected ?? (/^[A-Z]/.test(kind) ? kind : `"${kind}"`));
  }

  /** Takes the token, and returns it as it is written. */
  take(): string {
    const image = this.image();
    this.advance();
    return image;
  }

  advance(): void {
    const previous = (this.previousKind = this.kind);
    this.previousEnd = this.end;
    this.start = this.end = endOfBlanks(this.text, this.end);
    if (this.start === this.text.length) {
      this.kind = 'end';
      return;
    }
    if (!this.scan()) this.scanUnknown();
    // The grammar has the likes of INSERT DATA as one token.
    const isSecondWord =
      previous === 'NOT' || this.kind === 'DATA' || (previous === 'DELETE' && this.kind === 'WHERE');
    if (!isSecondWord && ++this.count > MAX_TOKENS) throw overLimit(MAX_TOKENS, 'tokens');
  }

  /** `more` is the levels that the caller has entered without a bracket. */
  checkNesting(more: number): void {
    if (this.depth + more > MAX_NESTING) throw overLimit(MAX_NESTING, 'levels of nesting');
  }

  fault(message: string): SyntaxFault {
    return new SyntaxFault(message, this.start);
  }

  unexpected(expected: string): SyntaxFault {
    if (this.kind === 'end')
      return new SyntaxFault(`The request ends too early; expected ${expected}.`, this.text.trimEnd().length);
    return this.fault(`Unexpected ${excerpt(this.image())}; expected ${expected}.${this.advice()}`);
  }

  /** For a token that looks like the remains of a malformed one. */
  private advice(): string {
    const ahead = this.text.slice(this.start, this.start + 2);
    if (/^<[a-z]/i.test(ahead)) return ' An IRI ends in ">" and has no space.';
    const followsTag = this.previousKind === 'language' && this.previousEnd === this.start;
    return followsTag && /^[\w-]/.test(ahead) ? ' A language tag has a form such as @en-GB.' : '';
  }

  private scan(): boolean {
    const { text, start } = this;
    switch (text[start]) {
      case '?':
      case '$':
        return this.found('variable', endOfVariable(text, start)) || this.scanSymbol();
      case '<':
        return this.scanIri() || this.scanSymbol();
      case '"':
      case "'":
        return this.found('string', endOfString(text, start));
      case '@':
        return this.found('language', endOfMatch(LANGUAGE, text, start));
      case '_':
        return this.found('blankNode', endOfBlankNodeLabel(text, start));
      case '(':
        return this.scanEmptyPair('()') || this.scanSymbol();
      case '[':
        return this.scanEmptyPair('[]') || this.scanSymbol();
      case ',':
      case ';':
        return this.found(text[start] as TokenKind, start + 1);
      default:
        return (
          this.scanPrefixedName() ||
          this.found('number', endOfMatch(NUMBER, text, start)) ||
          this.scanSymbol() ||
          this.scanKeyword()
        );
    }
  }

  /** Makes the text up to `end` the token, unless it is empty. */
  private found(kind: TokenKind, end: number): boolean {
    this.kind = kind;
    this.end = end;
    return end > this.start;
  }

  private scanIri(): boolean {
    if (!this.found('iri', endOfMatch(IRI_REFERENCE, this.text, this.start))) return false;
    const image = this.image();
    for (let at = image.indexOf('\\'); at >= 0; at = image.indexOf('\\', at + 1))
      endOfCodePointEscape(this.text, this.start + at);
    return true;
  }

  private scanEmptyPair(kind: '()' | '[]'): boolean {
    const end = endOfBlanks(this.text, this.start + 1);
    return this.text[end] === kind[1] && this.found(kind, end + 1);
  }

  private scanPrefixedName(): boolean {
    const { text, start } = this;
    if (start < this.plainUntil) return false;
    const colon = endOfPrefix(text, start);
    if (text[colon] === ':' && (colon === start || text[colon - 1] !== '.'))
      return this.found('prefixedName', endOfLocalName(text, colon + 1));
    this.plainUntil = colon;
    return false;
  }

  private scanSymbol(): boolean {
    const end = endOfMatch(SYMBOL, this.text, this.start);
    const symbol = this.text.slice(this.start, end) as TokenKind;
    switch (symbol) {
      case '{':
      case '(':
      case '[':
      case '<<':
      case '<<(':
      case '{|':
        this.depth++;
        this.checkNesting(0);
        break;
      case '}':
      case ')':
      case ']':
      case '>>':
      case ')>>':
      case '|}':
        this.depth--;
        break;
      default:
    }
    return this.found(symbol, end);
  }

  private scanKeyword(): boolean {
    const keyword = keywordAt(this.text, this.start);
    return keyword !== undefined && this.found(keyword as TokenKind, this.start + keyword.length);
  }

  /** A whole word, or else one character. */
  private scanUnknown(): void {
    const { text, start } = this;
    if (!this.found('unknown', endOfPrefix(text, start)))
      this.end += String.fromCodePoint(text.codePointAt(start)!).length;
  }
}
