import type { Context } from '../runtime/context.js';
import { type Operator, operator } from './operator.js';

export function union(context: Context, branches: readonly Operator[]): Operator {
  return operator(context, 'union', {
    children: branches,
    async *run(input) {
      for await (const solutions of input) for (const branch of branches) yield* branch.run([solutions]);
    },
    async fanout(sample) {
      let sum = 0;
      for (const branch of branches) sum += await branch.fanout(sample);
      return sum;
    },
  });
}
