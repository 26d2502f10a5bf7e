import type { EncodedTerm } from '../../terms/encoded-term.js';
import { encodeInteger } from '../../terms/numeric.js';
import { type Aggregate, isHidden, type Operation, type Variable } from '../algebra.js';
import { type Accumulator, createAccumulator } from '../expressions/aggregates.js';
import type { Value } from '../expressions/value.js';
import { termsText } from '../plan/plan-text.js';
import type { Context } from '../runtime/context.js';
import { KeyTable } from '../runtime/key-table.js';
import { BATCH_ROWS, columnOf, pick, type Solutions, UNBOUND } from '../runtime/solutions.js';
import { inScope } from '../variables.js';
import { type BatchEvaluator, type PlanPattern, valueEvaluator } from './evaluate.js';
import { computedIds } from './extend.js';
import { type Operator, operator } from './operator.js';

const ACCUMULATOR_BYTES = 64;

/** One aggregate's state for all groups. */
interface Tally {
  /** `groups` has the number of each solution's group. */
  add(solutions: Solutions, groups: Int32Array): Promise<void>;
  result(group: number): EncodedTerm | undefined;
  bytes(): number;
}

/** GROUP BY and the aggregates. It is run on its own, not joined with input. */
export function group(
  context: Context,
  operation: Operation<'group'>,
  source: Operator,
  plan: PlanPattern,
): Operator {
  const { keys, aggregates } = operation;
  const visible = [...inScope(operation.input)].filter((variable) => !isHidden(variable));
  const evaluators = aggregates.map(
    ({ expression }) => expression && valueEvaluator(context, expression, plan),
  );

  return operator(context, 'group', {
    children: [source, ...evaluators.flatMap((evaluator) => evaluator?.patterns ?? [])],
    async *run(input) {
      const hold = context.budget.share();
      const table = new KeyTable(keys.length);
      const tallies = aggregates.map((aggregate, at) =>
        createTally(context, aggregate, evaluators[at], visible),
      );
      // Without keys there is one group, even of no solutions.
      if (keys.length === 0) table.add([], 0);
      try {
        for await (const solutions of source.run(input)) {
          const columns = keys.map((key) => columnOf(solutions, key));
          const groups = new Int32Array(solutions.length);
          for (let row = 0; keys.length > 0 && row < groups.length; row++)
            groups[row] = table.add(columns, row);
          for (const tally of tallies) await tally.add(solutions, groups);
          hold(tallies.reduce((sum, tally) => sum + tally.bytes(), table.bytes));
        }
        for (let from = 0; from < table.size; from += BATCH_ROWS) {
          const groups = new Int32Array(Math.min(BATCH_ROWS, table.size - from)).map((_, at) => from + at);
          const columns = new Map<Variable, Int32Array>(
            keys.map((key, at) => [key, groups.map((number) => table.part(number, at))]),
          );
          for (const [at, { variable }] of aggregates.entries()) {
            columns.set(
              variable,
              await computedIds(context, variable, Array.from(groups, tallies[at].result)),
            );
          }
          yield { length: groups.length, columns };
        }
      } finally {
        hold(0);
      }
    },
    fanout: (sample) => (keys.length === 0 ? 1 : source.fanout(sample)),
    describe: () => ({ detail: termsText(keys) }),
  });
}

function createTally(
  context: Context,
  aggregate: Aggregate,
  evaluator: BatchEvaluator<Value | undefined> | undefined,
  visible: readonly Variable[],
): Tally {
  const { name, distinct, expression } = aggregate;
  const seen = new KeyTable(1 + (expression ? 1 : visible.length));
  const counts: number[] = [];
  const accumulators: Accumulator[] = [];
  let accumulated = 0;

  function accumulate(group: number, value: Value | undefined): void {
    const before = accumulators[group]?.bytes ?? -ACCUMULATOR_BYTES;
    const accumulator = (accumulators[group] ??= createAccumulator(aggregate));
    accumulator.add(value);
    accumulated += accumulator.bytes - before;
  }

  async function add(solutions: Solutions, groups: Int32Array): Promise<void> {
    // Counting a variable needs its ids alone.
    let ids = expression?.type === 'variable' ? columnOf(solutions, expression.variable) : undefined;
    const values = name === 'count' && ids ? undefined : await evaluator?.evaluate(solutions);
    if (values && !ids) {
      const idOf = (value: Value | undefined): number =>
        !value ? UNBOUND : distinct ? context.terms.localId(value.term) : 0;
      ids = pick(Int32Array.from(values.results, idOf), values.places);
    }
    const key = distinct
      ? [groups, ...(ids ? [ids] : visible.map((variable) => columnOf(solutions, variable)))]
      : undefined;
    for (let row = 0; row < groups.length; row++) {
      const group = groups[row];
      if (group === counts.length) counts.push(0);
      if (key && !seen.addIsNew(key, row)) continue;
      if (name !== 'count') accumulate(group, values!.results[values!.places[row]]);
      else if (!ids || ids[row] !== UNBOUND) counts[group]++;
    }
  }

  return {
    add,
    result: (group) =>
      name === 'count'
        ? encodeInteger(counts[group] ?? 0)
        : (accumulators[group] ?? createAccumulator(aggregate)).result()?.term,
    bytes: () => seen.bytes + 8 * counts.length + accumulated,
  };
}
