import { countKeys, idsInKeyRanges } from '../../dataset/ordered-terms.js';
import type { KeyRange } from '../../storage/index.js';
import type { Variable } from '../algebra.js';
import type { Context } from '../runtime/context.js';
import { inSlices } from '../runtime/solutions.js';
import { hashJoin } from './joins/hash-join.js';
import { type Operator, operator } from './operator.js';

/** Binds a variable to the store's terms in a value range or with a prefix. */
export function orderedScan(context: Context, variable: Variable, ranges: readonly KeyRange[]): Operator {
  let count: number | undefined;
  const source = operator(context, 'range scan', {
    async *run() {
      for await (const ids of idsInKeyRanges(context.tables, ranges)) {
        yield* inSlices({ length: ids.length, columns: new Map([[variable, ids]]) });
      }
    },
    fanout: async () => (count ??= await countKeys(context.tables, ranges)),
    describe: () => ({ detail: variable }),
  });
  return hashJoin(context, source, [variable]);
}
