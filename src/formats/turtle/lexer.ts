import { excerpt } from '../../errors/describe.js';
import {
  type Annotation,
  asEncodedTerm,
  DEFAULT_GRAPH,
  encodeAnnotated,
  type EncodedTerm,
  encodeString,
  encodeTriple,
  encodeXsd,
} from '../../terms/encoded-term.js';
import { isBlankLabel, MAX_TRIPLE_DEPTH } from '../../terms/grammar.js';
import { RDF_TYPE } from '../../terms/rdf-terms.js';
import { flatCopy } from '../input/flat-copy.js';
import { addTerm, type ReadContext, tripleTooDeep } from '../input/reader.js';
import { Annotations } from '../nquads/annotations.js';
import { type Cursor, END, END_OF_DOCUMENT, LESS_THAN } from './cursor.js';
import { IriReader } from './iris.js';
import { endOfName } from './names.js';
import { readString } from './strings.js';

/** `a` and these have a `term`. `[]` is a blank node, and a whole triple term is one token. */
type TermToken = 'iri' | 'blank' | 'literal' | 'triple';
type Mark = '.' | ';' | ',' | '[' | ']' | '(' | ')' | '{' | '}' | '{|' | '|}' | '<<' | '>>' | '~';
export type Directive = '@prefix' | '@base' | '@version' | 'PREFIX' | 'BASE' | 'VERSION';
export type Token = TermToken | Mark | Directive | 'a' | 'GRAPH' | 'unknown' | 'end';

const AT = 0x40;
const CLOSING_BRACKET = 0x5d;
const CARET = 0x5e;

const NUMBER = /[+-]?(?:(?:\d+\.?\d*|\.\d+)[eE][+-]?\d+|\d*\.\d+|\d+)/y;
const LANGUAGE = /@[A-Za-z0-9-]*/y;
const AT_KEYWORD = /@[A-Za-z]*/y;
const KEYWORDS = ['PREFIX', 'BASE', 'VERSION', 'GRAPH'] as const;
const AT_DIRECTIVES = ['@prefix', '@base', '@version'] as const;
const NOTATION3 = /=|<=\s|\?\w|@(?:forAll|forSome|keywords)\b|[!^][\w:<]|(?:is|has)\s|\{/y;
const WORD = /[^\s]{0,81}/y;
/** In place of an index, for a prefixed name that has not been met in this batch. */
const UNLISTED_NAME = -2;

/** Reads the tokens of Turtle and TriG, with no object for a token or a term. */
export class Lexer {
  readonly iris: IriReader;
  /** The term of the latest token that had one. */
  term = DEFAULT_GRAPH;
  /** Its index in the batch, or a negative number if that is not known. */
  private index = -1;
  /** The index of each prefixed name in one generation of the batch, and the latest name that had none. */
  private readonly names = new Map<string, number>();
  private namesGeneration = 0;
  private newName = '';
  private readonly annotations = new Annotations((problem, at) => {
    throw this.cursor.error(problem, at);
  });

  constructor(
    private readonly cursor: Cursor,
    private readonly context: ReadContext,
  ) {
    this.iris = new IriReader(cursor, context.baseIri);
  }

  /** Reads the token at the cursor, whose first character is `char`. `depth` counts the triple terms around it. */
  read(char: number, depth = 0): Token {
    const { cursor } = this;
    if (char === END) return 'end';
    cursor.require(cursor.at + 1);
    const { text, at } = cursor;
    switch (text[at]) {
      case '<':
        if (text[at + 1] !== '<') return this.iri();
        return text[at + 2] === '(' ? this.tripleTerm(depth + 1) : this.mark('<<');
      case '"':
      case "'":
        return this.literal();
      case ';':
        return this.mark(';');
      case ',':
        return this.mark(',');
      case '.':
        return isDigit(text.charCodeAt(at + 1)) ? this.number() : this.mark('.');
      case '[':
        return this.bracket();
      case ']':
        return this.mark(']');
      case '(':
        return this.mark('(');
      case ')':
        return this.mark(')');
      case '{':
        return this.mark(text[at + 1] === '|' ? '{|' : '{');
      case '}':
        return this.mark('}');
      case '|':
        return text[at + 1] === '}' ? this.mark('|}') : 'unknown';
      case '>':
        return text[at + 1] === '>' ? this.mark('>>') : 'unknown';
      case '~':
        return this.mark('~');
      case '_':
        return text[at + 1] === ':' ? this.blank() : 'unknown';
      case '@': {
        const word = cursor.match(AT_KEYWORD);
        return AT_DIRECTIVES.find((directive) => directive === word) ?? 'unknown';
      }
      case '+':
      case '-':
        return this.number();
      default:
        return isDigit(char) ? this.number() : this.name();
    }
  }

  /** The index in the batch of the term that has just been read. */
  termIndex(): number {
    if (this.index >= 0) return this.index;
    const index = addTerm(this.context, this.term, this.cursor.startLine);
    if (this.index === UNLISTED_NAME) this.names.set(flatCopy(this.newName), index);
    return index;
  }

  /** For when a prefix gets another meaning. */
  forgetNames(): void {
    this.names.clear();
    this.namesGeneration = this.context.into.generation;
  }

  /** The error for the token that has just been read, or for its part at `at`. `what` should have stood there. */
  expected(what: string, at = this.cursor.start): Error {
    const { cursor } = this;
    const { text } = cursor;
    if (at === text.length) {
      return cursor.errorAfterPrevious(`Expected ${what} but found ${END_OF_DOCUMENT}`);
    }
    const found = this.wordAt(at);
    NOTATION3.lastIndex = at;
    if (NOTATION3.test(text))
      return cursor.errorAtToken(`${found} is Notation3, of which only the part that is Turtle can be read`);
    return cursor.errorAtToken(`Expected ${what} but found ${found}`);
  }

  /** Quotes the text up to the next blank. */
  wordAt(at: number): string {
    WORD.lastIndex = at;
    const word = WORD.exec(this.cursor.text)![0] || this.cursor.text[at];
    this.cursor.require(at + word.length);
    return excerpt(word);
  }

  private mark(mark: Mark): Mark {
    this.cursor.at += mark.length;
    return mark;
  }

  private found<Kind extends Token>(token: Kind, term: EncodedTerm, index = -1): Kind {
    this.term = term;
    this.index = index;
    return token;
  }

  /** The batch holds valid encoded terms only, so an IRI that it has already needs no check. */
  private iri(): Token {
    const { text, at } = this.cursor;
    if (text[at + 1] === '=' && text[at + 2] <= ' ') return 'unknown';
    const raw = this.iris.raw();
    const index = this.context.into.find(asEncodedTerm(raw));
    return this.found('iri', index === undefined ? this.iris.resolve(raw) : asEncodedTerm(raw), index);
  }

  private name(): Token {
    const { cursor } = this;
    const { text, at } = cursor;
    const end = endOfName(cursor, at);
    if (text[end] === ':') return this.prefixed(this.iris.name(end));
    // A dot after a keyword ends the statement, even without a blank.
    const word = text.slice(at, end).split('.', 1)[0];
    cursor.at = at + word.length;
    if (word === 'a') return this.found('a', RDF_TYPE, this.context.into.find(RDF_TYPE));
    if (word === 'true' || word === 'false') return this.found('literal', encodeXsd(word, 'boolean'));
    const upper = word.toUpperCase();
    return KEYWORDS.find((keyword) => keyword === upper) ?? 'unknown';
  }

  private prefixed(name: string): Token {
    const { into } = this.context;
    if (this.namesGeneration !== into.generation) this.forgetNames();
    const known = this.names.get(name);
    if (known !== undefined) return this.found('iri', into.termAt(known), known);
    this.newName = name;
    return this.found('iri', this.iris.expand(name), UNLISTED_NAME);
  }

  private blank(): Token {
    const { cursor } = this;
    const end = endOfName(cursor, cursor.at + 2);
    const label = cursor.text.slice(cursor.at + 2, end);
    if (!isBlankLabel(label)) throw cursor.error(`${this.wordAt(cursor.at)} is not a blank node label`);
    cursor.at = end;
    return this.found('blank', this.context.labels.labelled(label));
  }

  private bracket(): Token {
    const { cursor } = this;
    cursor.at++;
    if (cursor.peekPart() !== CLOSING_BRACKET) return '[';
    cursor.takePeeked();
    return this.found('blank', this.context.labels.anonymous());
  }

  private number(): Token {
    const written = this.cursor.match(NUMBER);
    if (written === undefined) return 'unknown';
    const name = /[eE]/.test(written) ? 'double' : written.includes('.') ? 'decimal' : 'integer';
    return this.found('literal', encodeXsd(written, name));
  }

  private literal(): Token {
    const { cursor } = this;
    const value = readString(cursor);
    const next = cursor.peekPart();
    if (next !== AT && next !== CARET) return this.found('literal', encodeString(value));
    cursor.nextPart();
    return this.found('literal', encodeAnnotated(value, next === AT ? this.language() : this.datatype()));
  }

  private language(): Annotation {
    const { cursor } = this;
    const start = cursor.at;
    return this.annotations.language(cursor.match(LANGUAGE)!, start);
  }

  private datatype(): Annotation {
    const { cursor, iris, annotations } = this;
    if (!cursor.text.startsWith('^^', cursor.at)) throw this.expected('"^^"', cursor.at);
    cursor.at += 2;
    const isInBrackets = cursor.nextPart() === LESS_THAN;
    const start = cursor.at;
    if (isInBrackets) {
      const raw = iris.raw();
      return annotations.find(raw) ?? annotations.datatype(iris.resolve(raw), start);
    }
    const end = endOfName(cursor, start);
    if (cursor.text[end] !== ':') throw this.expected('an IRI as the datatype', start);
    return annotations.datatype(iris.expand(iris.name(end)), start);
  }

  private tripleTerm(depth: number): Token {
    const { cursor } = this;
    if (depth > MAX_TRIPLE_DEPTH) throw tripleTooDeep(cursor.line);
    cursor.at += '<<('.length;
    const subject = this.part(depth, 'an IRI or a blank node', 'blank');
    const predicate = this.part(depth, 'an IRI', 'a');
    const object = this.part(
      depth,
      'an IRI, a blank node, a literal or a triple term',
      'blank',
      'literal',
      'triple',
    );
    cursor.nextPart();
    if (!cursor.text.startsWith(')>>', cursor.at)) throw this.expected('")>>"', cursor.at);
    cursor.at += ')>>'.length;
    return this.found('triple', encodeTriple(subject, predicate, object));
  }

  /** Reads one of the three terms of a triple term: an IRI, or one of the `others`. */
  private part(depth: number, what: string, ...others: Token[]): EncodedTerm {
    const char = this.cursor.nextPart();
    const { at } = this.cursor;
    const token = this.read(char, depth);
    if (token === 'iri' || others.includes(token)) return this.term;
    throw this.expected(`${what} in a triple term`, at);
  }
}

function isDigit(char: number): boolean {
  return char >= 0x30 && char <= 0x39;
}
