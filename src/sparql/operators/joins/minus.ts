import type { Operation } from '../../algebra.js';
import type { Context } from '../../runtime/context.js';
import { keep, type Solutions, UNIT } from '../../runtime/solutions.js';
import { alwaysBound, inScope } from '../../variables.js';
import { findMatched } from './correlate.js';
import { hashJoiner } from './hash-join.js';
import { mapping, type Operator } from '../operator.js';

export function minus(
  context: Context,
  operation: Operation<'minus'>,
  left: Operator,
  right: Operator,
): Operator {
  const shared = [...inScope(operation.left)].filter((variable) => inScope(operation.right).has(variable));
  if (shared.length === 0 && !operation.overlaps) return left;

  // Where both sides always bind some variable, every compatible pair overlaps, and the right side can be sought.
  const alwaysOverlaps = shared.some((variable) =>
    [operation.left, operation.right].every((side) => alwaysBound(side).has(variable)),
  );
  const joinAlone = hashJoiner(context, () => right.run([UNIT]));
  const join = (input: Solutions): AsyncIterable<Solutions> =>
    operation.overlaps || (alwaysOverlaps && context.settings.optimizes)
      ? right.run([input])
      : joinAlone(input, shared);

  const tag = context.freshVariable('row');
  const subtract = async (solutions: Solutions): Promise<Solutions> => {
    const matched = await findMatched(solutions, tag, join);
    return keep(solutions, (row) => matched[row] === 0);
  };
  return mapping(context, 'minus', left, subtract, { children: [left, right] });
}
