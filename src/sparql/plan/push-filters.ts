import { type Expression, isVariable, type Operation } from '../algebra.js';
import { isDeterministic } from '../expressions/compile.js';
import { alwaysBound, inScope, usedBy, type Variables } from '../variables.js';
import { patternsIn } from '../walk.js';

/** The conditions that must all hold. */
export function conjunctsOf(condition: Expression): Expression[] {
  return condition.type === 'call' && condition.name === '&&'
    ? condition.args.flatMap(conjunctsOf)
    : [condition];
}

export function filtered(input: Operation, conditions: readonly Expression[]): Operation {
  if (conditions.length === 0) return input;
  return {
    type: 'filter',
    input,
    condition: conditions.length === 1 ? conditions[0] : { type: 'call', name: '&&', args: conditions },
  };
}

/** Whether a condition on the solutions of `whole` is decided once the variables in `bound` have their values. */
export function isDecidedBy(condition: Expression, whole: Operation, bound: Variables): boolean {
  return (
    isDeterministic(condition) &&
    [...usedBy(condition)].every((variable) => bound.has(variable) || !inScope(whole).has(variable))
  );
}

/** Moves conditions one level into an operation, where that changes no result. Returns the rest as `left`. */
export function pushConditions(
  input: Operation,
  conditions: readonly Expression[],
): { input: Operation; left: Expression[] } {
  let left = [...conditions];
  const into = (part: Operation, mayMove: (condition: Expression) => boolean = () => true): Operation => {
    const moved = new Set(
      left.filter((condition) => isDecidedBy(condition, input, alwaysBound(part)) && mayMove(condition)),
    );
    left = left.filter((condition) => !moved.has(condition));
    return filtered(part, [...moved]);
  };
  const pushed = ((): Operation => {
    switch (input.type) {
      case 'leftJoin':
      case 'minus':
        return { ...input, left: into(input.left) };
      case 'extend':
        return { ...input, input: into(input.input) };
      case 'graph': {
        // An EXISTS would look at another graph in there.
        const { name } = input;
        const mayMove = (condition: Expression): boolean =>
          patternsIn(condition).length === 0 && !(isVariable(name) && usedBy(condition).has(name));
        return { ...input, input: into(input.input, mayMove) };
      }
      case 'union': {
        // A copy of an EXISTS for each branch could double the plan at each level of nesting.
        const moved = left.filter((condition) => patternsIn(condition).length === 0);
        left = left.filter((condition) => !moved.includes(condition));
        return { ...input, inputs: input.inputs.map((branch) => filtered(branch, moved)) };
      }
      default:
        return input;
    }
  })();
  return { input: pushed, left };
}
