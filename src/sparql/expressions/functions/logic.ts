/** The forms that can have a value although an argument is an error, and negation. */
import { type FunctionDefinition, type Family, unary } from '../evaluator.js';
import { booleanValue, truthOf } from '../value.js';

/** One argument that is `decisive` settles the result, whatever errors the others give. */
function connective(decisive: boolean): FunctionDefinition {
  return (args) => (row) => {
    let failed = false;
    for (const arg of args) {
      const truth = truthOf(arg(row));
      if (truth === decisive) return booleanValue(decisive);
      failed ||= truth === undefined;
    }
    return failed ? undefined : booleanValue(!decisive);
  };
}

export const LOGIC: Family = {
  '||': connective(true),
  '&&': connective(false),
  '!': unary((value) => {
    const truth = truthOf(value);
    return truth === undefined ? undefined : booleanValue(!truth);
  }),
  bound:
    ([variable]) =>
    (row) =>
      booleanValue(variable(row) !== undefined),
  if:
    ([condition, whenTrue, whenFalse]) =>
    (row) => {
      const truth = truthOf(condition(row));
      return truth === undefined ? undefined : truth ? whenTrue(row) : whenFalse(row);
    },
  coalesce: (args) => (row) => {
    for (const arg of args) {
      const value = arg(row);
      if (value) return value;
    }
    return undefined;
  },
};
