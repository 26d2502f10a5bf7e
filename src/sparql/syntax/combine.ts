/** Joins and filters that leave out what has no effect. */
import type { Expression, Operation } from '../algebra.js';
import { bounded } from './checks/depth.js';

export function joinOf(operations: readonly Operation[]): Operation {
  const inputs = operations.flatMap((operation) =>
    operation.type === 'join' ? operation.inputs : [operation],
  );
  return inputs.length === 1 ? inputs[0] : bounded({ type: 'join', inputs });
}

export function filtered(input: Operation, condition: Expression | undefined): Operation {
  return condition ? bounded({ type: 'filter', input, condition }) : input;
}
