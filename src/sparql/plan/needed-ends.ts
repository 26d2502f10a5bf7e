import type { Expression, Operation } from '../algebra.js';
import type { Ends } from '../operators/first-by-value.js';
import { allOperations } from '../walk.js';
import { predicateOf } from './predicate-of.js';

/** Recognises a modifier that needs only the solutions with the least or the greatest objects of one predicate. */
export function neededEnds(operation: Operation<'orderBy' | 'group'>, wanted: number): Ends | undefined {
  const keys = wanted < Infinity ? leadingKeys(operation) : [];
  const [variable, ...others] = keys.map(
    ({ expression }) => expression?.type === 'variable' && expression.variable,
  );
  if (!variable || others.some((other) => other !== variable)) return undefined;
  const predicate = predicateOf(operation.input, variable);
  // The source is run several times, and a SERVICE must not be asked again for each.
  if (!predicate || allOperations(operation.input).some(({ type }) => type === 'service')) return undefined;
  return { variable, predicate, descending: [...new Set(keys.map(({ descending }) => descending))], wanted };
}

function leadingKeys(
  operation: Operation<'orderBy' | 'group'>,
): { expression?: Expression; descending: boolean }[] {
  if (operation.type === 'orderBy') return operation.keys.slice(0, 1);
  const { keys, aggregates } = operation;
  if (keys.length > 0 || aggregates.some(({ name }) => name !== 'min' && name !== 'max')) return [];
  return aggregates.map(({ name, expression }) => ({ expression, descending: name === 'max' }));
}
