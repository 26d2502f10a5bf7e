/** Reads the regular expressions of XPath 3.1 (Functions and Operators, section 5.6.1), and also `\b`, `\B` and `(?i)`. */
import { excerpt } from '../../../errors/describe.js';
import { SixfoldError } from '../../../errors/error.js';
import { CLASS_ESCAPES, escapeCodePoint, propertyClass } from './classes.js';
import { type RegexNode, type ParsedRegex, TEXT_START } from './syntax.js';

const MAX_PATTERN_LENGTH = 100_000;
const MAX_PATTERN_DEPTH = 100;

const CONTROL_ESCAPES = new Map(Object.entries({ n: 0x0a, r: 0x0d, t: 0x09 }));
const PUNCTUATION = /^[ -/:-@[-`{-~]$/;
const WORD = '[\\p{L}\\p{M}\\p{N}_]';
const BOUNDARY = `(?:(?<=${WORD})(?!${WORD})|(?<!${WORD})(?=${WORD}))`;

const LEADING_FLAGS = /^\(\?([ims]+)\)/;

class Malformed extends Error {}

/** Malformed in XPath, but meaningful in JavaScript, Java or Perl. The message says what, and the way out. */
class Unsupported extends Malformed {}

/**
 * Undefined if the pattern or the flags are malformed. For a constant, which would then match no row at all, syntax
 * of another dialect is `INVALID_ARGUMENT`.
 */
export function parsePattern(source: string, flags: string, isConstant = false): ParsedRegex | undefined {
  if (source.length > MAX_PATTERN_LENGTH) {
    throw new SixfoldError('LIMIT', `A regular expression is longer than ${MAX_PATTERN_LENGTH} characters.`);
  }
  try {
    if (/[^smixqdguvy]/.test(flags)) return undefined;
    const foreign = /[dguvy]/.exec(flags);
    if (foreign)
      throw new Unsupported(`the flag "${foreign[0]}". Leave it out: the flags are s, m, i, x and q.`);
    const [leading = '', more = ''] = (!flags.includes('q') && LEADING_FLAGS.exec(source)) || [];
    return new Parser([...source.slice(leading.length)], flags + more).pattern();
  } catch (error) {
    if (isConstant && error instanceof Unsupported) {
      const message = `The regular expression ${excerpt(source)} cannot be run: SPARQL does not support ${error.message}`;
      throw new SixfoldError('INVALID_ARGUMENT', message);
    }
    if (error instanceof Malformed) return undefined;
    throw error;
  }
}

function looseBrace(): Unsupported {
  return new Unsupported('a "{" that starts no quantifier such as {0,3}. Write \\{ for the character.');
}

/** `start` is what follows `(?`. */
function foreignGroup(start: string): Malformed {
  if (/^<?[=!]/.test(start))
    return new Unsupported('look-ahead or look-behind. Combine several REGEX calls with && and !.');
  if (/^[<P']/.test(start)) return new Unsupported('named groups. Use a plain group and its number.');
  if (!start) return new Malformed();
  return new Unsupported(`a group that starts with "(?${start}". Pass flags as the last argument.`);
}

function character(source: string): RegexNode {
  return { type: 'character', source };
}

function assertion(source: string): RegexNode {
  return { type: 'assertion', source };
}

function literal(char: string): RegexNode {
  return character(escapeCodePoint(char.codePointAt(0)!));
}

class Parser {
  private at = 0;
  private depth = 0;
  private inClass = false;
  private groupCount = 0;
  private hasBackReference = false;
  private readonly closedGroups = new Set<number>();

  constructor(
    private readonly chars: readonly string[],
    private readonly flags: string,
  ) {}

  pattern(): ParsedRegex {
    const quoted = this.flags.includes('q');
    const root: RegexNode = quoted ? { type: 'sequence', items: this.chars.map(literal) } : this.choice();
    if (!quoted && this.peek()) throw new Malformed();
    const { groupCount, hasBackReference } = this;
    return { root, groupCount, hasBackReference, ignoreCase: this.flags.includes('i') };
  }

  /** The next character, or `''` at the end. The flag `x` hides white space outside classes. */
  private peek(): string {
    if (!this.inClass && this.flags.includes('x')) {
      while (/[ \t\r\n]/.test(this.chars[this.at] ?? '')) this.at++;
    }
    return this.chars[this.at] ?? '';
  }

  private next(): string {
    if (!this.peek()) throw new Malformed();
    return this.chars[this.at++];
  }

  private accept(char: string): boolean {
    const found = this.peek() === char;
    if (found) this.at++;
    return found;
  }

  private expect(char: string): void {
    if (!this.accept(char)) throw new Malformed();
  }

  private takeWhile(allowed: RegExp): string {
    let text = '';
    while (allowed.test(this.peek())) text += this.next();
    return text;
  }

  private nested<T>(read: () => T): T {
    if (++this.depth > MAX_PATTERN_DEPTH) {
      throw new SixfoldError('LIMIT', `A regular expression nests more than ${MAX_PATTERN_DEPTH} deep.`);
    }
    const result = read();
    this.depth--;
    return result;
  }

  private choice(): RegexNode {
    const items = [this.sequence()];
    while (this.accept('|')) items.push(this.sequence());
    return items.length === 1 ? items[0] : { type: 'choice', items };
  }

  private sequence(): RegexNode {
    const items: RegexNode[] = [];
    while (/[^|)]/.test(this.peek())) {
      const body = this.atom();
      const bounds = this.quantifier();
      if (bounds && this.peek() === '+')
        throw new Unsupported('possessive quantifiers. Leave out the last "+".');
      items.push(
        bounds ? { type: 'repeat', body, min: bounds[0], max: bounds[1], greedy: !this.accept('?') } : body,
      );
    }
    return { type: 'sequence', items };
  }

  private quantifier(): [min: number, max: number] | undefined {
    if (this.accept('?')) return [0, 1];
    if (this.accept('*')) return [0, Infinity];
    if (this.accept('+')) return [1, Infinity];
    if (!this.accept('{')) return undefined;
    const min = this.takeWhile(/\d/);
    const max = Number(this.accept(',') ? this.takeWhile(/\d/) || Infinity : min);
    if (!min || !this.accept('}')) throw looseBrace();
    if (Number(min) > max) throw new Malformed();
    return [Number(min), max];
  }

  private atom(): RegexNode {
    const char = this.next();
    switch (char) {
      case '(':
        return this.nested(() => this.group());
      case '[':
        return character(this.characterClass());
      case '\\':
        return this.escapedAtom();
      case '.':
        return character(this.flags.includes('s') ? '[^]' : '[^\\n\\r]');
      case '^':
        return this.flags.includes('m') ? assertion('(?:^|(?<=\\n)(?!$))') : TEXT_START;
      case '$':
        return assertion(this.flags.includes('m') ? '(?:(?=\\n)|$(?<!\\n))' : '$');
      default:
        if (char === '{') throw looseBrace();
        if ('?*+'.includes(char)) throw new Malformed();
        return literal(char);
    }
  }

  private group(): RegexNode {
    const captures = !this.accept('?');
    if (!captures && !this.accept(':')) throw foreignGroup(this.chars.slice(this.at, this.at + 2).join(''));
    const number = captures ? ++this.groupCount : 0;
    const body = this.choice();
    this.expect(')');
    if (!captures) return body;
    this.closedGroups.add(number);
    return { type: 'group', number, body };
  }

  private escapedAtom(): RegexNode {
    if (this.accept('b')) return assertion(BOUNDARY);
    if (this.accept('B')) return assertion(`(?!${BOUNDARY})`);
    if (/[1-9]/.test(this.peek())) return this.backReference();
    const escaped = this.escape();
    return character(typeof escaped === 'number' ? escapeCodePoint(escaped) : `[${escaped}]`);
  }

  /** Takes as many digits as still name a group. */
  private backReference(): RegexNode {
    let digits = this.next();
    while (/\d/.test(this.peek()) && Number(digits + this.peek()) <= this.groupCount) digits += this.next();
    if (!this.closedGroups.has(Number(digits))) throw new Malformed();
    this.hasBackReference = true;
    return { type: 'backReference', number: Number(digits) };
  }

  /** What follows a backslash: a code point, or the members of a class. */
  private escape(): number | string {
    const char = this.next();
    if (PUNCTUATION.test(char)) return char.charCodeAt(0);
    const meaning =
      char === 'p' || char === 'P'
        ? this.property(char === 'P')
        : (CONTROL_ESCAPES.get(char) ?? CLASS_ESCAPES.get(char));
    if (meaning === undefined)
      throw new Unsupported(
        `the escape \\${char}. Write the character itself, or ^ or $ for an end of the text.`,
      );
    return meaning;
  }

  private property(negated: boolean): string {
    if (!this.accept('{')) throw new Unsupported('a property without braces. Write it as in \\p{L}.');
    const name = this.takeWhile(/[^}]/);
    this.expect('}');
    const members = propertyClass(name, negated);
    if (members !== undefined) return members;
    throw new Unsupported(
      `the property ${excerpt(name)} here. Use a category such as Lu, or a range of characters.`,
    );
  }

  /** From after `[` to after `]`. A subtraction becomes a look-ahead. */
  private characterClass(): string {
    const wasInClass = this.inClass;
    this.inClass = true;
    let members = this.accept('^') ? '^' : '';
    do members += this.classMembers();
    while (this.peek() !== ']' && !this.atSubtraction());
    let source = `[${members}]`;
    if (this.accept('-') && this.accept('['))
      source = `(?:(?!${this.nested(() => this.characterClass())})${source})`;
    this.expect(']');
    this.inClass = wasInClass;
    return source;
  }

  private atSubtraction(): boolean {
    return this.chars[this.at] === '-' && this.chars[this.at + 1] === '[';
  }

  private classMembers(): string {
    const first = this.classAtom();
    if (typeof first === 'string') return first;
    if (this.atSubtraction() || this.chars[this.at + 1] === ']' || !this.accept('-'))
      return escapeCodePoint(first);
    const last = this.classAtom();
    if (typeof last === 'string' || last < first) throw new Malformed();
    return `${escapeCodePoint(first)}-${escapeCodePoint(last)}`;
  }

  private classAtom(): number | string {
    const char = this.next();
    if (char === '[' || char === ']')
      throw new Unsupported(
        `"${char}" as a member of a class, nor POSIX classes. Write \\${char} for the character.`,
      );
    return char === '\\' ? this.escape() : char.codePointAt(0)!;
  }
}
