import type { Operation } from '../algebra.js';
import type { Context } from '../runtime/context.js';
import { sliceOf } from '../runtime/solutions.js';
import { type Operator, operator } from './operator.js';

/** OFFSET and LIMIT. Once it has enough it stops its source. */
export function slice(context: Context, source: Operator, { offset, limit }: Operation<'slice'>): Operator {
  return operator(context, 'slice', {
    children: [source],
    async *run(input) {
      if (limit === 0) return;
      let seen = 0;
      for await (const solutions of source.run(input)) {
        yield sliceOf(solutions, Math.max(0, offset - seen), offset + limit - seen);
        seen += solutions.length;
        if (seen >= offset + limit) return;
      }
    },
    fanout: async (sample) => Math.min(limit, await source.fanout(sample)),
    describe: () => ({ detail: `offset ${offset}${limit < Infinity ? ` limit ${limit}` : ''}` }),
  });
}
