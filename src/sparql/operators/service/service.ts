import type { EncodedTerm } from '../../../terms/encoded-term.js';
import { isVariable, type Operation } from '../../algebra.js';
import { termsText } from '../../plan/plan-text.js';
import type { Context } from '../../runtime/context.js';
import { columnOf, keep } from '../../runtime/solutions.js';
import { type Operator, operator } from '../operator.js';
import { RemoteJoin } from './remote-join.js';

/** Nothing is known of an endpoint, so the planner leaves it for when there are values to send. */
const UNKNOWN_SIZE = 1e9;
/** With values it comes after the local patterns that are cheap, and before a cross product. */
const UNKNOWN_FANOUT = 100;

/** SERVICE. */
export function service(context: Context, operation: Operation<'service'>): Operator {
  const { endpoint, certain } = operation;
  const joins = new Map<EncodedTerm | undefined, RemoteJoin>();

  function joinWith(name: EncodedTerm | undefined): RemoteJoin {
    if (!joins.has(name)) joins.set(name, new RemoteJoin(context, operation, name));
    return joins.get(name)!;
  }

  return operator(context, 'service', {
    async *run(input) {
      for await (const solutions of input) {
        if (!isVariable(endpoint)) {
          yield* joinWith(endpoint).join(solutions);
          continue;
        }
        const names = await context.terms.termsOf(columnOf(solutions, endpoint));
        for (const name of new Set(names))
          yield* joinWith(name).join(keep(solutions, (row) => names[row] === name));
      }
    },
    fanout: ({ columns }) =>
      certain.some((variable) => columns.has(variable)) ? UNKNOWN_FANOUT : UNKNOWN_SIZE,
    describe() {
      const leftOut = [...joins.values()].reduce((sum, join) => sum + join.leftOut, 0);
      return {
        detail: termsText([endpoint]) + (leftOut > 0 ? `, ill-formed rows left out: ${leftOut}` : ''),
      };
    },
  });
}
