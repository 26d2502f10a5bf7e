import type { Context } from '../../runtime/context.js';
import { keep, withColumn } from '../../runtime/solutions.js';
import { tagged } from './correlate.js';
import { type Operator, operator } from '../operator.js';

/** OPTIONAL. `right` includes the join's condition. */
export function leftJoin(context: Context, left: Operator, right: Operator): Operator {
  const tag = context.freshVariable('row');
  return operator(context, 'optional', {
    children: [left, right],
    async *run(input) {
      for await (const solutions of left.run(input)) {
        const matched = new Uint8Array(solutions.length);
        for await (const joined of right.run([tagged(solutions, tag)])) {
          for (const row of joined.columns.get(tag)!) matched[row] = 1;
          yield withColumn(joined, tag, undefined);
        }
        yield keep(solutions, (row) => matched[row] === 0);
      }
    },
  });
}
