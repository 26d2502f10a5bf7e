/** Evaluating an expression for a batch of solutions. */
import type { Expression, Operation, Variable } from '../algebra.js';
import { compileCondition, compileExpression, isDeterministic } from '../expressions/compile.js';
import type { Environment, ValueRow } from '../expressions/evaluator.js';
import { booleanValue, type Value } from '../expressions/value.js';
import type { ActiveGraph, Context } from '../runtime/context.js';
import { columnOf, type Evaluated, type Solutions } from '../runtime/solutions.js';
import { usedBy } from '../variables.js';
import { type ExistsTest, existsTest } from './joins/exists.js';
import type { Operator } from './operator.js';

export interface BatchEvaluator<T> {
  evaluate(solutions: Solutions): Promise<Evaluated<T>>;
  /** The plans of its EXISTS patterns. */
  readonly patterns: readonly Operator[];
}

/** Plans the pattern of an EXISTS. */
export type PlanPattern = (pattern: Operation) => Operator;

/** Holds a number for each solution while a run of BINDs lasts, which `BNODE(label)` tells solutions apart by. */
export const SOLUTION_NUMBER: Variable = '?.solution';

/**
 * One solution may take long, as under a regular expression, but a look at the clock costs more than most do. So the
 * stretch between two looks grows from one solution only while it stays quick, and long terms end it early.
 */
const ROWS_PER_STRETCH = 256;
const TEXT_PER_STRETCH = 16_384;
const QUICK_MS = 2;

const TRUTHS = [false, true].map(booleanValue);

export function valueEvaluator(
  context: Context,
  expression: Expression,
  plan: PlanPattern,
  graph?: ActiveGraph,
): BatchEvaluator<Value | undefined> {
  if (expression.type !== 'variable')
    return batchEvaluator(context, expression, plan, graph, compileExpression);
  const { variable } = expression;
  return { evaluate: (solutions) => context.valuesOf(variable, columnOf(solutions, variable)), patterns: [] };
}

export function conditionEvaluator(
  context: Context,
  expression: Expression,
  plan: PlanPattern,
  graph?: ActiveGraph,
): BatchEvaluator<boolean> {
  return batchEvaluator(context, expression, plan, graph, compileCondition);
}

function batchEvaluator<T>(
  context: Context,
  written: Expression,
  plan: PlanPattern,
  graph: ActiveGraph | undefined,
  compile: (
    expression: Expression,
    variables: readonly Variable[],
    environment: Environment,
  ) => (row: ValueRow) => T,
): BatchEvaluator<T> {
  // Each EXISTS is answered for the whole batch first, and then read like a variable.
  const tests = new Map<Variable, { operator: Operator; matches: ExistsTest }>();
  const replaceExists = (part: Expression): Expression => {
    if (part.type === 'call') return { ...part, args: part.args.map(replaceExists) };
    if (part.type !== 'exists') return part;
    const variable = context.freshVariable('exists');
    const operator = plan(part.pattern);
    tests.set(variable, { operator, matches: existsTest(part.pattern, operator, variable, graph) });
    return { type: 'variable', variable };
  };
  const expression = replaceExists(written);
  const variables = [...usedBy(expression)];
  const { environment, task } = context;
  const compiled = compile(expression, variables, environment);
  const isPure = isDeterministic(expression);
  let stretch = 1;

  async function read(solutions: Solutions, variable: Variable): Promise<Evaluated<Value | undefined>> {
    const test = tests.get(variable);
    if (test) return { results: TRUTHS, places: new Int32Array(await test.matches(solutions)) };
    return context.valuesOf(variable, columnOf(solutions, variable));
  }

  async function evaluate(solutions: Solutions): Promise<Evaluated<T>> {
    const inputs: Evaluated<Value | undefined>[] = [];
    for (const variable of variables) inputs.push(await read(solutions, variable));
    if (isPure && inputs.length === 0)
      return { results: [compiled([])], places: new Int32Array(solutions.length) };

    const byTerm = isPure && inputs.length === 1 ? inputs[0] : undefined;
    const count = byTerm ? byTerm.results.length : solutions.length;
    const numbers = solutions.columns.get(SOLUTION_NUMBER);
    const results: T[] = [];
    const row = new Array<Value | undefined>(inputs.length);
    const evaluateUpTo = (end: number): void => {
      for (let at = results.length, text = 0; at < end && text < TEXT_PER_STRETCH; at++) {
        if (byTerm) row[0] = byTerm.results[at];
        else
          for (let input = 0; input < inputs.length; input++)
            row[input] = inputs[input].results[inputs[input].places[at]];
        if (!isPure) environment.solution = numbers?.[at] ?? context.nextSolutionNumber();
        for (let input = 0; input < row.length; input++) text += row[input]?.term.length ?? 0;
        results.push(compiled(row));
      }
    };
    while (results.length < count) {
      const start = performance.now();
      evaluateUpTo(Math.min(count, results.length + stretch));
      stretch = performance.now() - start < QUICK_MS ? Math.min(ROWS_PER_STRETCH, 4 * stretch) : 1;
      await task.pace();
    }
    return { results, places: byTerm?.places ?? new Int32Array(count).map((_, at) => at) };
  }

  return { evaluate, patterns: [...tests.values()].map(({ operator }) => operator) };
}
