import type { EncodedTerm } from '../../terms/encoded-term.js';
import { isVariable, type Operation, type Variable } from '../algebra.js';

/** A predicate of which the variable is an object in every solution of the operation, if its patterns show one. */
export function predicateOf(operation: Operation, variable: Variable): EncodedTerm | undefined {
  switch (operation.type) {
    case 'triple': {
      const [, predicate, object] = operation.terms;
      return object === variable && !isVariable(predicate) ? predicate : undefined;
    }
    case 'join':
      return operation.inputs.map((input) => predicateOf(input, variable)).find(Boolean);
    case 'leftJoin':
    case 'minus':
      return predicateOf(operation.left, variable);
    case 'filter':
    case 'extend':
    case 'graph':
      return predicateOf(operation.input, variable);
    default:
      return undefined;
  }
}
