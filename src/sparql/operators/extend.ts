import type { EncodedTerm } from '../../terms/encoded-term.js';
import type { Operation, Variable } from '../algebra.js';
import { isDeterministic } from '../expressions/compile.js';
import { expressionText } from '../plan/plan-text.js';
import type { ActiveGraph, Context } from '../runtime/context.js';
import { columnOf, pick, type Solutions, unify, withColumn } from '../runtime/solutions.js';
import { type PlanPattern, SOLUTION_NUMBER, valueEvaluator } from './evaluate.js';
import { graphBinder } from './named-graphs.js';
import { type Operator, operator } from './operator.js';

/** The ids for a variable's computed terms. The dictionary is consulted only if they may meet stored ones. */
export async function computedIds(
  context: Context,
  variable: Variable,
  values: readonly (EncodedTerm | undefined)[],
): Promise<Int32Array> {
  const { terms } = context;
  return context.compared.has(variable)
    ? terms.idsOf(values)
    : new Int32Array(values.map((term) => terms.localId(term)));
}

/** A run of BINDs, or the expressions of a SELECT, in order. */
export function extend(
  context: Context,
  source: Operator,
  bindings: readonly Operation<'extend'>[],
  graph: ActiveGraph,
  plan: PlanPattern,
): Operator {
  const evaluators = bindings.map(({ expression }) => valueEvaluator(context, expression, plan, graph));
  const patterns = evaluators.flatMap((evaluator) => evaluator.patterns);
  const bindGraph = patterns.length > 0 ? graphBinder(context, graph) : undefined;
  const isPure = bindings.every(({ expression }) => isDeterministic(expression));

  async function idsFor(solutions: Solutions, at: number): Promise<Int32Array> {
    const { variable, expression } = bindings[at];
    if (expression.type === 'variable') return columnOf(solutions, expression.variable);
    const { results, places } = await evaluators[at].evaluate(solutions);
    return pick(
      await computedIds(
        context,
        variable,
        results.map((value) => value?.term),
      ),
      places,
    );
  }

  return operator(context, 'bind', {
    children: [source, ...patterns],
    async *run(input) {
      const stream = source.run(input);
      for await (let solutions of bindGraph?.(stream) ?? stream) {
        const numbers = isPure
          ? undefined
          : new Int32Array(solutions.length).map(() => context.nextSolutionNumber());
        solutions = withColumn(solutions, SOLUTION_NUMBER, numbers);
        for (const [at, { variable }] of bindings.entries())
          solutions = unify(solutions, variable, await idsFor(solutions, at));
        yield withColumn(solutions, SOLUTION_NUMBER, undefined);
      }
    },
    describe: () => ({
      detail: bindings
        .map(({ variable, expression }) => `${variable} = ${expressionText(expression)}`)
        .join(', '),
    }),
  });
}
