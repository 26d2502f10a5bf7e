import { encodeInteger } from '../../terms/numeric.js';
import type { Operation } from '../algebra.js';
import type { Context } from '../runtime/context.js';
import { UNIT } from '../runtime/solutions.js';
import { alwaysBound } from '../variables.js';
import type { IndexJoin } from './joins/index-join.js';
import { type Operator, operator } from './operator.js';

/** The triple pattern, if all that a group does is count the solutions of one. */
export function countedPattern({
  input,
  keys,
  aggregates,
}: Operation<'group'>): Operation<'triple'> | undefined {
  const only = input.type === 'join' && input.inputs.length === 1 ? input.inputs[0] : input;
  const countsAll = aggregates.every(
    ({ name, distinct, expression }) =>
      name === 'count' &&
      !distinct &&
      (!expression || (expression.type === 'variable' && alwaysBound(only).has(expression.variable))),
  );
  return only.type === 'triple' && keys.length === 0 && countsAll ? only : undefined;
}

/** Answers a count of one triple pattern from the index's own counts where it can, and otherwise runs `general`. */
export function countFromIndex(
  context: Context,
  { aggregates }: Operation<'group'>,
  pattern: IndexJoin,
  general: Operator,
): Operator {
  let count: number | undefined;
  const counted = operator(context, 'count', {
    async *run(input) {
      count = await pattern.exactCount();
      if (count === undefined) return yield* general.run(input);
      const ids = await context.terms.idsOf([encodeInteger(count)]);
      yield { ...UNIT, columns: new Map(aggregates.map(({ variable }) => [variable, ids])) };
    },
    describe: () => ({ detail: pattern.explain().detail }),
  });
  return { ...counted, explain: () => (count === undefined ? general : counted).explain() };
}
