import type { Operation, Variable } from '../../algebra.js';
import type { Context } from '../../runtime/context.js';
import { type Solutions, unify, UNIT, withColumn } from '../../runtime/solutions.js';
import { alwaysBound, inScope, mentioned, unionOf, type Variables } from '../../variables.js';
import { allOperations } from '../../walk.js';
import { outerCopy } from './correlate.js';
import { hashJoiner } from './hash-join.js';
import type { Operator } from '../operator.js';

/**
 * SPARQL evaluates from the inside out, so a FILTER, BIND, OPTIONAL or MINUS must not see a value that only the
 * input has. This hides the `sensitive` variables of the input from `inner`, and compares them afterwards.
 */
export function scopedJoin(
  context: Context,
  operation: Operation,
  inner: Operator,
  sensitive: readonly Variable[],
): Operator {
  if (sensitive.length === 0 && context.settings.optimizes) return inner;
  const aliases = new Map(sensitive.map((variable) => [variable, context.freshVariable('hidden')]));
  const joinAlone = hashJoiner(context, () => inner.run([UNIT]));
  let remote: Variables | undefined;

  /** Whether hiding would leave nothing to join on, and so turn the join into a cross product. */
  function runsAlone({ columns }: Solutions): boolean {
    const has = (variable: Variable): boolean => columns.has(variable);
    if ([...mentioned(operation)].map(outerCopy).some(has)) return false;
    const shared = [...inScope(operation)].filter(has);
    if (shared.length === 0) return false;
    if (!context.settings.optimizes) return true;
    return !shared.some((variable) => alwaysBound(operation).has(variable) || isSent(variable));
  }

  /** A SERVICE needs the values that it can send, even if SILENT may leave their variables unbound. */
  function isSent(variable: Variable): boolean {
    remote ??= unionOf(allOperations(operation).map((part) => (part.type === 'service' ? part.certain : [])));
    return remote.has(variable) && !aliases.has(variable);
  }

  function hide(solutions: Solutions): Solutions {
    for (const [variable, alias] of aliases) {
      const column = solutions.columns.get(variable);
      if (column)
        solutions = withColumn(
          withColumn(solutions, alias, column),
          variable,
          solutions.columns.get(outerCopy(variable)),
        );
    }
    return solutions;
  }

  function reveal(solutions: Solutions): Solutions {
    for (const [variable, alias] of aliases) {
      const column = solutions.columns.get(alias);
      if (column) solutions = unify(withColumn(solutions, alias, undefined), variable, column);
    }
    return solutions;
  }

  return {
    ...inner,
    fanout: (sample) => inner.fanout(hide(sample)),
    async *run(input) {
      for await (const solutions of input) {
        if (runsAlone(solutions)) {
          yield* joinAlone(solutions);
          continue;
        }
        for await (const result of inner.run([hide(solutions)])) {
          const revealed = reveal(result);
          if (revealed.length > 0) yield revealed;
        }
      }
    },
  };
}
