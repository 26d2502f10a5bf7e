import {
  findOrderedTerms,
  idsOfOrderedTerms,
  type OrderedTerms,
  type TermRanges,
} from '../../dataset/ordered-terms.js';
import type { EncodedTerm } from '../../terms/encoded-term.js';
import type { Variable } from '../algebra.js';
import type { Context } from '../runtime/context.js';
import { inSlices } from '../runtime/solutions.js';
import { hashJoin } from './joins/hash-join.js';
import { type Operator, operator } from './operator.js';

/**
 * Binds a variable to the store's terms in a value range or with a prefix. Values are sought among the objects of
 * `predicate`, if that is known. Where they cannot be sought its fanout is infinite, and it must not be run.
 */
export function orderedScan(
  context: Context,
  variable: Variable,
  ranges: TermRanges,
  predicate: EncodedTerm | undefined,
): Operator {
  let found: Promise<OrderedTerms | undefined> | undefined;
  const find = (): Promise<OrderedTerms | undefined> => {
    const predicates = predicate && [context.terms.constant(predicate)].filter((id) => id >= 0);
    return (found ??= findOrderedTerms(context.tables, ranges, predicates || undefined));
  };
  const source = operator(context, 'range scan', {
    async *run() {
      for await (const ids of idsOfOrderedTerms(context.tables, (await find())!)) {
        yield* inSlices({ length: ids.length, columns: new Map([[variable, ids]]) });
      }
    },
    fanout: async () => (await find())?.count ?? Infinity,
    describe: () => ({ detail: variable }),
  });
  return hashJoin(context, source, [variable]);
}
