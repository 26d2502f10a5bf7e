import type { Expression } from '../algebra.js';
import { expressionText } from '../plan/plan-text.js';
import type { ActiveGraph, Context } from '../runtime/context.js';
import { keep } from '../runtime/solutions.js';
import { conditionEvaluator, type PlanPattern } from './evaluate.js';
import { graphBinder } from './named-graphs.js';
import { type Operator, operator } from './operator.js';

/** Keeps the input's solutions that meet the condition. */
export function filter(
  context: Context,
  condition: Expression,
  graph: ActiveGraph,
  plan: PlanPattern,
): Operator {
  const { evaluate, patterns } = conditionEvaluator(context, condition, plan, graph);
  const bindGraph = patterns.length > 0 ? graphBinder(context, graph) : undefined;
  return operator(context, 'filter', {
    children: patterns,
    async *run(input) {
      for await (const solutions of bindGraph?.(input) ?? input) {
        const { results, places } = await evaluate(solutions);
        yield keep(solutions, (row) => results[places[row]]);
      }
    },
    fanout: () => 1,
    describe: () => ({ detail: expressionText(condition) }),
  });
}
