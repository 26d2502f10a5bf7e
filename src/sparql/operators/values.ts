import type { EncodedTerm } from '../../terms/encoded-term.js';
import type { Variable } from '../algebra.js';
import { termsText } from '../plan/plan-text.js';
import type { Context } from '../runtime/context.js';
import { BATCH_ROWS, type Solutions } from '../runtime/solutions.js';
import { hashJoin } from './joins/hash-join.js';
import { type Operator, operator } from './operator.js';

interface TermRows {
  readonly variables: readonly Variable[];
  readonly rows: readonly (readonly (EncodedTerm | undefined)[])[];
}

export async function* solutionsOf(
  { terms }: Context,
  { variables, rows }: TermRows,
): AsyncGenerator<Solutions> {
  for (let from = 0; from < rows.length; from += BATCH_ROWS) {
    const some = rows.slice(from, from + BATCH_ROWS);
    const columns = new Map<Variable, Int32Array>();
    for (const [at, variable] of variables.entries())
      columns.set(variable, await terms.idsOf(some.map((row) => row[at])));
    yield { length: some.length, columns };
  }
}

export function values(context: Context, table: TermRows): Operator {
  const source = operator(context, 'values', {
    run: () => solutionsOf(context, table),
    fanout: () => table.rows.length,
    describe: () => ({ detail: termsText(table.variables) }),
  });
  return hashJoin(context, source, table.variables);
}
