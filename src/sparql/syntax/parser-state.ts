import type { Operation } from '../algebra.js';
import type { Prologue } from './prologue.js';
import type { Tokens } from './lexer/tokens.js';
import type { VariableScope } from './checks/variable-scope.js';

/**
 * What the rules of the grammar share. A rule named `read…` takes its tokens or throws. One named `accept…` takes
 * nothing and returns undefined where the current token does not start it.
 */
export interface ParserState {
  readonly tokens: Tokens;
  readonly prologue: Prologue;
  readonly scope: VariableScope;
  /** For EXISTS and subqueries, which have groups inside them. Importing it there would make a cycle. */
  readonly readGroup: (state: ParserState) => Operation;
}
