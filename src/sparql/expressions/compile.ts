/** Turns expressions into closures over rows of values. */
import { SixfoldError } from '../../errors/error.js';
import type { Expression, Variable } from '../algebra.js';
import { type Environment, type Evaluator, FAIL, type ValueRow } from './evaluator.js';
import { CASTS } from './functions/casts.js';
import { DATES } from './functions/dates.js';
import { GENERATORS } from './functions/generators.js';
import { HASHES } from './functions/hashes.js';
import { LOGIC } from './functions/logic.js';
import { membership } from './functions/membership.js';
import { NUMBERS } from './functions/numbers.js';
import { PATTERNS } from './functions/patterns.js';
import { RELATIONS } from './functions/relations.js';
import { STRINGS } from './functions/strings.js';
import { TERMS } from './functions/terms.js';
import { truthOf, type Value, valueOf } from './value.js';

const DEFINITIONS = new Map(
  [LOGIC, RELATIONS, NUMBERS, STRINGS, PATTERNS, TERMS, DATES, HASHES, GENERATORS, CASTS].flatMap((family) =>
    Object.entries(family),
  ),
);

interface Compiled {
  readonly evaluate: Evaluator;
  /** Whether the result is the same for every row. */
  readonly constant: boolean;
}

/**
 * `row[i]` is the value of `variables[i]`, and any other variable is unbound. The result is undefined for an
 * evaluation error. The expression must hold no `exists`.
 */
export function compileExpression(
  expression: Expression,
  variables: readonly Variable[],
  environment: Environment,
): (row: ValueRow) => Value | undefined {
  return compile(expression, variables, environment).evaluate;
}

/** As `compileExpression`, for the effective boolean value. An error is false. */
export function compileCondition(
  expression: Expression,
  variables: readonly Variable[],
  environment: Environment,
): (row: ValueRow) => boolean {
  const evaluate = compileExpression(expression, variables, environment);
  return (row) => truthOf(evaluate(row)) === true;
}

/** Whether equal rows give equal results within one run. The pattern of an `exists` is not looked into. */
export function isDeterministic(expression: Expression): boolean {
  if (expression.type !== 'call') return true;
  return !Object.hasOwn(GENERATORS, expression.name) && expression.args.every(isDeterministic);
}

function compile(expression: Expression, variables: readonly Variable[], environment: Environment): Compiled {
  switch (expression.type) {
    case 'constant': {
      const value = valueOf(expression.term);
      return { evaluate: () => value, constant: true };
    }
    case 'variable': {
      const column = variables.indexOf(expression.variable);
      return column < 0
        ? { evaluate: FAIL, constant: true }
        : { evaluate: (row) => row[column], constant: false };
    }
    case 'call': {
      const args = expression.args.map((arg) => compile(arg, variables, environment));
      const evaluate = compileCall(expression, args, environment);
      const constant = args.every((arg) => arg.constant) && !Object.hasOwn(GENERATORS, expression.name);
      return { evaluate: constant ? once(evaluate) : evaluate, constant };
    }
    case 'exists':
      throw new SixfoldError('INTERNAL', 'EXISTS must be replaced by a variable before it is compiled.');
  }
}

function compileCall(
  { name, args }: Extract<Expression, { type: 'call' }>,
  compiled: readonly Compiled[],
  environment: Environment,
): Evaluator {
  const evaluators = compiled.map(({ evaluate }) => evaluate);
  if (name === 'in' || name === 'notin') return membership(args, evaluators, name === 'in');
  const areConstant = compiled.map(({ constant }) => constant);
  return DEFINITIONS.get(name)?.(evaluators, environment, areConstant) ?? FAIL;
}

/** Folds a constant on first use, so that a branch that is never taken costs nothing and reaches no limit. */
function once(evaluate: Evaluator): Evaluator {
  let result: Value | undefined | null = null;
  return (row) => (result === null ? (result = evaluate(row)) : result);
}
