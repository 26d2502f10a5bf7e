import type { Variable } from '../algebra.js';
import type { Context } from '../runtime/context.js';
import { KeyTable } from '../runtime/key-table.js';
import { columnOf, keep, type Solutions, type Stream } from '../runtime/solutions.js';
import { type Operator, operator } from './operator.js';

/** The first solution for each combination of the variables' values. */
export async function* withoutRepeats(
  context: Context,
  input: Stream,
  variables: readonly Variable[],
): AsyncGenerator<Solutions> {
  const hold = context.budget.share();
  const seen = new KeyTable(variables.length);
  try {
    for await (const solutions of input) {
      const columns = variables.map((variable) => columnOf(solutions, variable));
      const fresh = keep(solutions, (row) => seen.addIsNew(columns, row));
      hold(seen.bytes);
      if (fresh.length > 0) yield fresh;
    }
  } finally {
    hold(0);
  }
}

export function distinct(context: Context, source: Operator, variables: readonly Variable[]): Operator {
  return operator(context, 'distinct', {
    children: [source],
    run: (input) => withoutRepeats(context, source.run(input), variables),
  });
}
