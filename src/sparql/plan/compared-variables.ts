import { isVariable, type Operation, type TermOrVariable, type Variable } from '../algebra.js';
import { allOperations } from '../walk.js';

/** The variables that get values in more than one place, so that ids from different sources may be compared. */
export function comparedVariables(where: Operation, others: Iterable<Variable>): Set<Variable> {
  const seen = new Set<Variable>();
  const compared = new Set(others);
  const copies: [from: Variable, to: Variable][] = [];
  for (const operation of allOperations(where)) {
    for (const term of givenValuesBy(operation))
      if (isVariable(term)) (seen.has(term) ? compared : seen).add(term);
    if (operation.type === 'extend' && operation.expression.type === 'variable') {
      copies.push([operation.expression.variable, operation.variable]);
    }
  }
  // A copy has the ids of its original.
  for (let size = -1; size < compared.size;) {
    size = compared.size;
    for (const [from, to] of copies) if (compared.has(to)) compared.add(from);
  }
  return compared;
}

function givenValuesBy(operation: Operation): readonly TermOrVariable[] {
  switch (operation.type) {
    case 'triple':
      return operation.terms;
    case 'tripleTerm':
      return operation.parts;
    case 'path':
      return [operation.subject, operation.object];
    case 'textQuery':
      return operation.outputs;
    case 'graph':
      return [operation.name];
    case 'extend':
      return [operation.variable];
    case 'values':
    case 'service':
      return operation.variables;
    case 'group':
      return operation.aggregates.map(({ variable }) => variable);
    default:
      return [];
  }
}
