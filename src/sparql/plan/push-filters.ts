import { type Expression, isVariable, type Operation } from '../algebra.js';
import { isDeterministic } from '../expressions/compile.js';
import { alwaysBound, inScope, usedBy, type Variables } from '../variables.js';
import { allOperations, patternsIn } from '../walk.js';

/** How many conditions of one group are placed on their own. */
const MAX_PLACED_CONDITIONS = 64;
/** The most that the size of a union, times that of the conditions which are copied into it, may be. */
const MAX_COPIED_SIZE = 20_000;

/** The conditions that must all hold. */
export function conjunctsOf(condition: Expression): Expression[] {
  return condition.type === 'call' && condition.name === '&&'
    ? condition.args.flatMap(conjunctsOf)
    : [condition];
}

/** The same conditions, with any beyond a few joined into one, which keeps planning linear. */
export function fewConditions(conditions: readonly Expression[]): readonly Expression[] {
  if (conditions.length <= MAX_PLACED_CONDITIONS + 1) return conditions;
  const rest: Expression = { type: 'call', name: '&&', args: conditions.slice(MAX_PLACED_CONDITIONS) };
  return [...conditions.slice(0, MAX_PLACED_CONDITIONS), rest];
}

function sizeOf(expressions: readonly Expression[]): number {
  return expressions.reduce((sum, part) => sum + 1 + (part.type === 'call' ? sizeOf(part.args) : 0), 0);
}

function filtered(input: Operation, conditions: readonly Expression[]): Operation {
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
        if (moved.length === 0 || sizeOf(moved) * allOperations(input).length > MAX_COPIED_SIZE) return input;
        left = left.filter((condition) => !moved.includes(condition));
        return { ...input, inputs: input.inputs.map((branch) => filtered(branch, moved)) };
      }
      default:
        return input;
    }
  })();
  return { input: pushed, left };
}
