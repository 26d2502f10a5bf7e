/** What the readers of all formats have in common. */
import { excerpt } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import { iriSyntaxProblem } from '../../iri/validate.js';
import type { QuadBatcher } from '../../terms/batch.js';
import {
  datatypeOfTerm,
  type EncodedTerm,
  isIriTerm,
  isTripleTerm,
  isTypedLiteral,
  partsOfTriple,
  valueOfTerm,
} from '../../terms/encoded-term.js';
import { hasLoneSurrogate, MAX_TERM_LENGTH, MAX_TRIPLE_DEPTH } from '../../terms/grammar.js';
import type { BlankLabels } from './blank-labels.js';
import type { DeclaredPrefixes } from './declared-prefixes.js';
import { flatCopy } from './flat-copy.js';
import type { InvalidStatements } from './invalid-statements.js';

/** The most characters that a reader holds while it waits for the end of a line or a token. */
export const MAX_PENDING_LENGTH = 100_000_000;

/** Ends the message about something that a format's specification would drop. */
export const LOSSY_ADVICE = 'Pass lossy: true to leave it out';

/** One document's surroundings. */
export interface ReadContext {
  readonly into: QuadBatcher;
  /** Receives what the document has in its default graph. */
  readonly graph: EncodedTerm;
  readonly labels: BlankLabels;
  readonly prefixes: DeclaredPrefixes;
  readonly invalid: InvalidStatements;
  readonly baseIri?: string;
  readonly strict: boolean;
  readonly lossy: boolean;
}

/** Parses one document. The batch may be taken between calls, so no term index outlives one. */
export interface QuadReader {
  /** `text` is a slice as `textSlices` cuts them. */
  write(text: string): void;
  end(): void;
  /** Does a bounded part of what `write` or `end` put off. Called after each of them until it gives false. */
  resume?(): boolean | Promise<boolean>;
  /** Undefined unless it has read all that it was given, and that ends a line and a statement. */
  plainSyntax?(): PlainSyntax | undefined;
}

/** What it takes to read the next statements in a reader's place. */
export interface PlainSyntax {
  readonly format: 'ntriples' | 'nquads' | 'turtle';
  /** Of the statements that name none. */
  readonly graph: EncodedTerm;
  readonly namespaces?: ReadonlyMap<string, EncodedTerm>;
  /** `lastColumn` is the one after the last statement's dot. */
  onRead(read: { lineCount: number; lastColumn: number; hasTriples: boolean; hasGraphNames: boolean }): void;
}

/** An error in the document. `problem` is a sentence without its full stop. */
export function errorAt(
  code: 'SYNTAX' | 'LIMIT',
  problem: string,
  line: number,
  column?: number,
): SixfoldError {
  const place = column === undefined ? `Line ${line}` : `Line ${line}, column ${column}`;
  return new SixfoldError(code, `${place}: ${problem}.`, { line, column });
}

export function tripleTooDeep(line: number): SixfoldError {
  return errorAt('LIMIT', `Triple terms may nest ${MAX_TRIPLE_DEPTH} deep at most`, line);
}

/** Returns the index of a well-formed encoded term that was cut from the document's text. It is added if it is new. */
export function addTerm(context: ReadContext, term: EncodedTerm, line: number): number {
  // Only an IRI can be a view on the text. Other terms are joined, and get memory of their own when they are read.
  const own = isIriTerm(term) ? flatCopy(term) : term;
  const known = context.into.find(own);
  if (known !== undefined) return known;
  checkTerm(context, own, line);
  return context.into.add(own);
}

/** Checks what no format's grammar does. */
export function checkTerm({ invalid, strict }: ReadContext, term: EncodedTerm, line: number): void {
  if (invalid.undecoded && hasLoneSurrogate(term)) throw errorAt('SYNTAX', invalid.undecoded, line);
  if (strict) checkIris(term, line);
  if (term.length <= MAX_TERM_LENGTH) return;
  throw errorAt('LIMIT', `A term of ${term.length} characters is over the limit of ${MAX_TERM_LENGTH}`, line);
}

function checkIris(term: EncodedTerm, line: number): void {
  if (isTripleTerm(term)) return partsOfTriple(term).forEach((part) => checkIris(part, line));
  const iri = isIriTerm(term) ? valueOfTerm(term) : isTypedLiteral(term) ? datatypeOfTerm(term) : '';
  const problem = iri && iriSyntaxProblem(iri);
  if (!problem) return;
  const { position, message } = problem;
  throw errorAt(
    'SYNTAX',
    `The IRI ${excerpt(iri)} is invalid at character ${position + 1}: ${message}`,
    line,
  );
}
