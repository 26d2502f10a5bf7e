import type { Token } from 'n3/src/N3Lexer.js';
import { excerpt } from '../../errors/describe.js';
import type { SixfoldError } from '../../errors/error.js';
import { resolveUnchecked } from '../../iri/resolve.js';
import { hasScheme, isLanguageTag } from '../../terms/grammar.js';
import { errorAt } from '../input/reader.js';

/** How deeply brackets of all kinds may nest. Each open one costs the parser memory. */
const MAX_NESTING = 100_000;

const COLON_IN_FIRST_SEGMENT = /^[^/?#]*:/;

/**
 * Sees each token before n3's parser does, and takes over what that does differently from the specification: it
 * lets relative IRIs through without a base, resolves some wrongly, drops statements in a bracket left open, and asserts
 * what stands inside a triple term.
 */
export class TokenGuard {
  private previous: Token | undefined;
  private depth = 0;
  private openTripleTerms = 0;

  constructor(
    private base: string | undefined,
    /** The lines of the document before the first that n3 sees. */
    private readonly linesBefore: number,
  ) {}

  /** The document's line on which the latest token ends. */
  get line(): number {
    return this.linesBefore + (this.previous ? (this.previous.endLine ?? this.previous.line) : 1);
  }

  /** The document's column just after the latest token. */
  get column(): number {
    return (this.previous?.end ?? 0) + 1;
  }

  inspect(token: Token): void {
    if (this.openTripleTerms > 0) this.checkInsideTripleTerm(token);
    if (token.type === '<<(') this.openTripleTerms++;
    switch (token.type) {
      case 'IRI':
        token.value = this.absoluteIri(token);
        if (this.previous?.type === '@base' || this.previous?.type === 'BASE') this.base = token.value;
        break;
      case 'typeIRI':
      case 'type':
        if (this.previous?.type !== 'literal') throw this.errorAt(token, 'A datatype must follow a string');
        if (token.type === 'typeIRI') token.value = this.absoluteIri(token);
        break;
      case 'langcode':
        if (!isLanguageTag(token.value))
          throw this.errorAt(token, `${excerpt(token.value)} is not a language tag`);
        break;
      case '[':
      case '(':
      case '<<':
      case '<<(':
      case '{|':
        if (++this.depth > MAX_NESTING) {
          throw errorAt(
            'LIMIT',
            `Brackets may nest ${MAX_NESTING} deep at most`,
            this.linesBefore + token.line,
          );
        }
        break;
      case ']':
      case ')':
      case '>>':
      case ')>>':
      case '|}':
        this.depth--;
        break;
      case '.':
      case '{':
      case '}':
        if (this.depth > 0) throw this.errorAt(token, `Unexpected "${token.type}" while a bracket is open`);
        break;
      case 'comment':
      case 'eof':
        return;
    }
    this.previous = token;
  }

  errorAt(token: Token, problem: string): SixfoldError {
    return errorAt('SYNTAX', problem, this.linesBefore + token.line, token.start + 1);
  }

  private checkInsideTripleTerm(token: Token): void {
    const { type } = token;
    if (type === ')>>') this.openTripleTerms--;
    if (type === 'comment' || type === 'eof') return;
    if (type === '(' || type === '<<' || (this.previous?.type === '[' && type !== ']'))
      throw this.errorAt(token, 'A triple term cannot hold a list, a reified triple or a property list');
  }

  private absoluteIri(token: Token): string {
    const { value } = token;
    if (hasScheme(value)) return value;
    if (COLON_IN_FIRST_SEGMENT.test(value))
      throw this.errorAt(token, `The IRI ${excerpt(value)} has no valid scheme`);
    if (this.base !== undefined) return resolveUnchecked(value, this.base);
    throw this.errorAt(
      token,
      `The IRI ${excerpt(value)} is relative and there is no base. Pass the baseIri option`,
    );
  }
}
