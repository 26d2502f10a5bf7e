/** IN and NOT IN. */
import type { EncodedTerm } from '../../../terms/encoded-term.js';
import type { Expression } from '../../algebra.js';
import { areEqual } from '../comparison.js';
import type { Evaluator } from '../evaluator.js';
import { booleanValue, isText, valueOf } from '../value.js';

/**
 * Gives `whenFound` if the first argument equals one of the others. Constant IRIs and strings equal only
 * themselves, and so are looked up by encoded term.
 */
export function membership(
  args: readonly Expression[],
  evaluators: readonly Evaluator[],
  whenFound: boolean,
): Evaluator {
  if (args.length === 1) return () => booleanValue(!whenFound);
  const terms = new Set<EncodedTerm>();
  const others: Evaluator[] = [];
  let hasString = false;
  for (let at = 1; at < args.length; at++) {
    const arg = args[at];
    const member = arg.type === 'constant' ? valueOf(arg.term) : undefined;
    if (member && (member.type === 'iri' || isText(member.type))) terms.add(member.term);
    else others.push(evaluators[at]);
    hasString ||= member?.type === 'string';
  }

  const [sought] = evaluators;
  return (row) => {
    const value = sought(row);
    if (!value) return undefined;
    if (terms.size > 0 && terms.has(value.term)) return booleanValue(whenFound);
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
