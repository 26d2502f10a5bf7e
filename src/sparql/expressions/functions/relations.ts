/** The comparison operators. */
import { areEqual, compare } from '../comparison.js';
import { binary, type FunctionDefinition, type Family } from '../evaluator.js';
import { booleanValue } from '../value.js';

function ordering(holds: (order: number) => boolean): FunctionDefinition {
  return binary((a, b) => {
    const order = compare(a, b);
    return order === undefined ? undefined : booleanValue(holds(order));
  });
}

export const RELATIONS: Family = {
  '=': binary((a, b) => booleanValue(areEqual(a, b))),
  '!=': binary((a, b) => {
    const equal = areEqual(a, b);
    return equal === undefined ? undefined : booleanValue(!equal);
  }),
  '<': ordering((order) => order < 0),
  '>': ordering((order) => order > 0),
  '<=': ordering((order) => order <= 0),
  '>=': ordering((order) => order >= 0),
  sameterm: binary((a, b) => booleanValue(a.term === b.term)),
};
