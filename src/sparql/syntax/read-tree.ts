/** Runs Traqula's parser, and words its complaints. */
import { AstFactory, completeParseContext } from '@traqula/rules-sparql-1-2';
import { excerpt, messageOf } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import { Fault } from './fault.js';
import { createGrammar } from './grammar.js';
import { type Token, TOKEN_TYPES, tokenize, type TokenType } from './tokens.js';
import type * as Tree from './tree.js';

/** The Chevrotain parser that a Traqula grammar makes. `build` would wrap it together with a lexer. */
interface Parser {
  input: Token[];
  readonly errors: readonly { message: string; token: Token }[];
  setContext(context: Tree.SparqlContext | undefined): void;
  queryOrUpdate(context: Tree.SparqlContext): Tree.SparqlQuery;
  /** Looks ahead; 0 gives the last token read. */
  LA(distance: number): Token;
}

interface Grammar {
  consume(options: { tokenVocabulary: readonly TokenType[]; config: object }): Parser;
}

const KINDS: [typeName: RegExp, kind: string][] = [
  [/^Var\d/, 'a variable'],
  [/^(?:IriRef|PName)/, 'an IRI'],
  [/^(?:Integer|Decimal|Double)/, 'a number'],
  [/^StringLiteral/, 'a string'],
  [/^(?:BlankNodeLabel|Anon)/, 'a blank node'],
  [/^Nil/, '"("'],
];

/** Traqula's messages that do not explain themselves. */
const REWORDINGS: [original: RegExp, message: string][] = [
  [/^Note 17/, 'A triple with a property path cannot have a reifier or an annotation.'],
  [/blank ?nodes/i, 'A blank node cannot be deleted by name or made here; use a variable.'],
  [/^Number of dataBlockValues/, 'Each row of VALUES needs one value for each variable.'],
  [/^language direction/, 'A base direction is "ltr" or "rtl".'],
];

const MOST_ALTERNATIVES = 4;

function nameOf({ name, LABEL, PATTERN }: TokenType): string {
  if (typeof PATTERN === 'string') return `"${PATTERN}"`;
  if (name === 'PNameNs') return 'a prefix';
  return (
    KINDS.find(([typeName]) => typeName.test(name))?.[1] ?? (LABEL ?? name).replaceAll('_', '').toUpperCase()
  );
}

function unexpected({ image }: Token, expected: TokenType[]): string {
  const found = image ? `Unexpected ${excerpt(image)}` : 'The request ends too early';
  const names = new Set(expected.map(nameOf));
  if (names.has('an IRI')) names.delete('a prefix');
  const helpful = names.size > 0 && names.size <= MOST_ALTERNATIVES;
  return helpful ? `${found}; expected ${[...names].join(' or ')}.` : `${found}.`;
}

const errorMessageProvider = {
  buildMismatchTokenMessage: (found: { actual: Token; expected: TokenType }) =>
    unexpected(found.actual, [found.expected]),
  buildNotAllInputParsedMessage: (found: { firstRedundant: Token }) => unexpected(found.firstRedundant, []),
  buildNoViableAltMessage: (found: { actual: Token[]; expectedPathsPerAlt: TokenType[][][] }) =>
    unexpected(found.actual[0], found.expectedPathsPerAlt.flat(2)),
  buildEarlyExitMessage: (found: { actual: Token[]; expectedIterationPaths: TokenType[][] }) =>
    unexpected(found.actual[0], found.expectedIterationPaths.flat()),
};

let parser: Parser | undefined;

export function readTree(text: string): Tree.SparqlQuery {
  const tokens = tokenize(text);
  parser ??= (createGrammar() as Grammar).consume({
    tokenVocabulary: TOKEN_TYPES,
    config: { errorMessageProvider },
  });
  const context = completeParseContext({ astFactory: new AstFactory(), skipValidation: true });
  parser.input = tokens;
  parser.setContext(context);
  try {
    const tree = runRules(parser, context);
    const [error] = parser.errors;
    if (error)
      throw new Fault(error.message, error.token.image ? error.token.startOffset : text.trimEnd().length);
    return tree;
  } finally {
    parser.input = [];
    parser.setContext(undefined);
  }
}

function runRules(parser: Parser, context: Tree.SparqlContext): Tree.SparqlQuery {
  try {
    return parser.queryOrUpdate(context);
  } catch (error) {
    if (error instanceof Fault) throw error;
    // Some rules pass a whole list as arguments, so one far over the stated limits can still exhaust the stack.
    if (error instanceof RangeError || (error as Error).name === 'InternalError') {
      throw new SixfoldError('LIMIT', 'The request is too large to parse.');
    }
    const message = messageOf(error);
    const reworded = REWORDINGS.find(([original]) => original.test(message))?.[1];
    throw new Fault(reworded ?? message, parser.LA(0).startOffset);
  }
}
