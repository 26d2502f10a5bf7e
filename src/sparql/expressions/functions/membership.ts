/** IN and NOT IN. */
import type { Code } from '../../../terms/code.js';
import type { Expression } from '../../algebra.js';
import { areEqual } from '../comparison.js';
import type { Evaluator } from '../evaluator.js';
import { booleanValue, isText, valueOf } from '../value.js';

/**
 * Gives `whenFound` if the first argument equals one of the others. Constant IRIs and strings equal only
 * themselves, and so are looked up by code.
 */
export function membership(
  args: readonly Expression[],
  evaluators: readonly Evaluator[],
  whenFound: boolean,
): Evaluator {
  if (args.length === 1) return () => booleanValue(!whenFound);
  const codes = new Set<Code>();
  const others: Evaluator[] = [];
  let hasString = false;
  for (let at = 1; at < args.length; at++) {
    const arg = args[at];
    const member = arg.type === 'constant' ? valueOf(arg.code) : undefined;
    if (member && (member.type === 'iri' || isText(member.type))) codes.add(member.code);
    else others.push(evaluators[at]);
    hasString ||= member?.type === 'string';
  }

  const [sought] = evaluators;
  return (row) => {
    const value = sought(row);
    if (!value) return undefined;
    if (codes.size > 0 && codes.has(value.code)) return booleanValue(whenFound);
    let failed = hasString && value.type === 'opaque';
    for (const other of others) {
      const member = other(row);
      const equal = member && areEqual(value, member);
      if (equal) return booleanValue(whenFound);
      failed ||= equal === undefined;
    }
    return failed ? undefined : booleanValue(!whenFound);
  };
}
