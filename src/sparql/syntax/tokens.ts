/**
 * Splits a request into the tokens of Traqula's grammar. Its own lexer is slow to construct, does not read `.5`, and
 * takes exponential time over the white space after INSERT or DELETE.
 */
import { lex } from '@traqula/rules-sparql-1-2';
import { excerpt } from '../../errors/describe.js';
import { Fault } from './fault.js';
import { MAX_NESTING, MAX_TOKENS, overLimit } from './limits.js';
import {
  BLANK_LABEL,
  endOfBlanks,
  endOfCodePointEscape,
  endOfMatch,
  endOfName,
  endOfString,
  IRI_REFERENCE,
  LANGUAGE,
  LOCAL_NAME,
  NUMBER,
  PREFIX,
  SYMBOL,
  VARIABLE,
  WORD,
} from './terminals.js';

export const TOKEN_TYPES = lex.sparql12LexerBuilder.tokenVocabulary;
export type TokenType = (typeof TOKEN_TYPES)[number];

export interface Token {
  readonly image: string;
  readonly startOffset: number;
  /** Of the last character. */
  readonly endOffset: number;
  readonly tokenType: TokenType;
  readonly tokenTypeIdx: number;
}

export const TYPE_NAMED = Object.fromEntries(TOKEN_TYPES.map((type) => [type.name, type]));

/** Symbols, `a`, and the other keywords in lower case. */
const TYPE_SPELT = new Map<string, TokenType>([
  ['insert data', TYPE_NAMED.InsertDataClause],
  ['delete data', TYPE_NAMED.DeleteDataClause],
  ['delete where', TYPE_NAMED.DeleteWhereClause],
  ['not in', TYPE_NAMED.NotIn],
  ['not exists', TYPE_NAMED.BuiltInNotexists],
]);
for (const type of TOKEN_TYPES) {
  const pattern = type.PATTERN as string | RegExp;
  if (typeof pattern === 'string') TYPE_SPELT.set(pattern, type);
  else if (/^\w+$/.test(pattern.source)) TYPE_SPELT.set(pattern.source.toLowerCase(), type);
}

const OPENERS = new Set(['{', '(', '[', '<<', '<<(', '{|']);
const CLOSERS = new Set(['}', ')', ']', '>>', ')>>', '|}']);

export function tokenize(text: string): Token[] {
  return new Tokenizer(text).run();
}

class Tokenizer {
  private readonly text: string;
  private readonly tokens: Token[] = [];
  private at = 0;
  /** No prefix starts before here, which spares scanning `true.true.true` again from each word. */
  private plainUntil = 0;
  private depth = 0;
  /** The depth outside each open bracket. */
  private readonly outerDepths: number[] = [];

  constructor(text: string) {
    this.text = text;
  }

  run(): Token[] {
    const { text } = this;
    while ((this.at = endOfBlanks(text, this.at)) < text.length) {
      if (!this.next(text[this.at])) {
        const word = text.slice(this.at, endOfMatch(PREFIX, text, this.at));
        throw new Fault(
          `Unexpected ${excerpt(word || String.fromCodePoint(text.codePointAt(this.at)!))}.`,
          this.at,
        );
      }
      if (this.tokens.length > MAX_TOKENS) throw overLimit(MAX_TOKENS, 'tokens');
    }
    return this.tokens;
  }

  private next(char: string): boolean {
    switch (char) {
      case '?':
      case '$':
        return (
          this.take(char === '?' ? TYPE_NAMED.Var1 : TYPE_NAMED.Var2, this.end(VARIABLE)) || this.symbol()
        );
      case '<':
        return this.iri() || this.symbol();
      case '"':
      case "'":
        return this.string(char);
      case '@':
        return this.take(TYPE_NAMED.LANG_DIR, this.end(LANGUAGE));
      case '_':
        return this.take(TYPE_NAMED.BlankNodeLabel, endOfName(BLANK_LABEL, this.text, this.at));
      case '(':
        return this.emptyPair(TYPE_NAMED.Nil, ')') || this.symbol();
      case '[':
        return this.emptyPair(TYPE_NAMED.Anon, ']') || this.symbol();
      default:
        return this.prefixedName() || this.number() || this.symbol() || this.keyword();
    }
  }

  private end(pattern: RegExp): number {
    return endOfMatch(pattern, this.text, this.at);
  }

  /** Adds the token up to `end`, unless it is empty. */
  private take(tokenType: TokenType, end: number, image = this.text.slice(this.at, end)): boolean {
    if (end === this.at) return false;
    const tokenTypeIdx = tokenType.tokenTypeIdx!;
    this.tokens.push({ image, startOffset: this.at, endOffset: end - 1, tokenType, tokenTypeIdx });
    this.at = end;
    return true;
  }

  private iri(): boolean {
    const end = this.end(IRI_REFERENCE);
    const image = this.text.slice(this.at, end);
    for (let at = image.indexOf('\\'); at >= 0; at = image.indexOf('\\', at + 1)) {
      endOfCodePointEscape(this.text, this.at + at);
    }
    return this.take(TYPE_NAMED.IriRef, end, image);
  }

  private string(quote: string): boolean {
    const long = this.text.startsWith(quote.repeat(3), this.at);
    const type = TYPE_NAMED[`StringLiteral${long ? 'Long' : ''}${quote === "'" ? 1 : 2}`];
    return this.take(type, endOfString(this.text, this.at, long ? quote.repeat(3) : quote));
  }

  private emptyPair(type: TokenType, closer: string): boolean {
    const end = endOfBlanks(this.text, this.at + 1);
    return this.text[end] === closer && this.take(type, end + 1);
  }

  private prefixedName(): boolean {
    if (this.at < this.plainUntil) return false;
    const colon = this.end(PREFIX);
    if (this.text[colon] !== ':' || (colon > this.at && this.text[colon - 1] === '.')) {
      this.plainUntil = colon;
      return false;
    }
    const end = endOfName(LOCAL_NAME, this.text, colon + 1);
    return this.take(end > colon + 1 ? TYPE_NAMED.PNameLn : TYPE_NAMED.PNameNs, end);
  }

  private number(): boolean {
    const image = this.text.slice(this.at, this.end(NUMBER));
    if (!image) return false;
    const kind = /e/i.test(image) ? 'Double' : image.includes('.') ? 'Decimal' : 'Integer';
    const sign = image[0] === '+' ? 'Positive' : image[0] === '-' ? 'Negative' : '';
    return this.take(TYPE_NAMED[kind + sign], this.at + image.length, image);
  }

  private symbol(): boolean {
    const image = this.text.slice(this.at, this.end(SYMBOL));
    if (!image) return false;
    if (OPENERS.has(image)) this.outerDepths.push(this.depth++);
    else if (CLOSERS.has(image)) this.depth = this.outerDepths.pop() ?? 0;
    // The grammar also recurses, without a bracket, for each `!` of a run.
    else if (image === '!' && this.tokens.at(-1)?.image === '!') this.depth++;
    if (this.depth > MAX_NESTING) throw overLimit(MAX_NESTING, 'levels of nesting');
    return this.take(TYPE_SPELT.get(image)!, this.at + image.length, image);
  }

  private keyword(): boolean {
    const { text } = this;
    const end = this.end(WORD);
    const image = text.slice(this.at, end);
    const word = image.toLowerCase();
    if (word === 'insert' || word === 'delete' || word === 'not') {
      const secondStart = endOfBlanks(text, end);
      const secondEnd = endOfMatch(WORD, text, secondStart);
      const pair = `${image} ${text.slice(secondStart, secondEnd)}`;
      const type = TYPE_SPELT.get(pair.toLowerCase());
      if (type) return this.take(type, secondEnd, pair);
    }
    const type = TYPE_SPELT.get(word);
    return type !== undefined && image !== 'A' && this.take(type, end, image);
  }
}
