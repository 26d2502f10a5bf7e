import type { Expression, Operation } from './algebra.js';

export function expressionsOf(operation: Operation): (Expression | undefined)[] {
  if ('condition' in operation) return [operation.condition];
  if (operation.type === 'extend') return [operation.expression];
  if (operation.type === 'group') return operation.aggregates.map(({ expression }) => expression);
  return operation.type === 'orderBy' ? operation.keys.map(({ expression }) => expression) : [];
}

/** The patterns of the EXISTS in an expression. */
export function patternsIn(expression: Expression | undefined): Operation[] {
  if (expression?.type === 'exists') return [expression.pattern];
  return expression?.type === 'call' ? expression.args.flatMap(patternsIn) : [];
}

/** The operations directly inside one, the patterns of its EXISTS included. */
export function childrenOf(operation: Operation): Operation[] {
  const inputs =
    'inputs' in operation
      ? operation.inputs
      : 'input' in operation
        ? [operation.input]
        : 'left' in operation
          ? [operation.left, operation.right]
          : [];
  return [...inputs, ...expressionsOf(operation).flatMap(patternsIn)];
}

/** The operation and all that are inside it. */
export function allOperations(root: Operation): Operation[] {
  const all = [root];
  for (const operation of all) for (const child of childrenOf(operation)) all.push(child);
  return all;
}
