/**
 * One rule for all the infix operators. Traqula has a rule for each level of precedence, and so takes up to 20 KB of
 * stack for each bracket of an expression.
 */
import { excerpt } from '../../errors/describe.js';
import { Fault, startOf } from './fault.js';
import { type Rule, ruleNamed } from './rule.js';
import { TYPE_NAMED } from './tokens.js';
import type * as Tree from './tree.js';

/** Traqula's rules that this one leaves unused. */
// prettier-ignore
export const PRECEDENCE_RULES = [
  'conditionalOrExpression', 'conditionalAndExpression', 'valueLogical', 'relationalExpression',
  'numericExpression', 'additiveExpression', 'multiplicativeExpression',
];

// prettier-ignore
const INFIX_TOKENS = [
  'LogicOr', 'LogicAnd', 'Equal', 'NotEqual', 'LessThan', 'GreaterThan', 'LessThanEqual', 'GreaterThanEqual',
  'OpPlus', 'OpMinus', 'Star', 'Slash',
];

const COMPARISON = 3;
/** Of all operators but the comparisons. */
const PRECEDENCES: Partial<Record<string, number>> = { '||': 1, '&&': 2, '+': 4, '-': 4, '*': 5, '/': 5 };

/** An operator with what follows it: one operand, or the list of an IN. */
interface Step {
  readonly operator: { readonly image: string; readonly startOffset: number };
  readonly right: Tree.Expression | Tree.Expression[];
}

export function expressionRule(): Rule {
  const unary = ruleNamed<Tree.Expression>('unaryExpression');
  const list = ruleNamed<{ val: Tree.Expression[] }>('expressionList');
  const signedNumbers = ['numericLiteralPositive', 'numericLiteralNegative'].map(ruleNamed<Tree.TermLiteral>);
  return {
    name: 'expression',
    impl: ({ ACTION, CONSUME, MANY, OR, OR1, OR2, SUBRULE, SUBRULE1 }) => {
      const tokens = (names: string[]) => names.map((name) => ({ ALT: () => CONSUME(TYPE_NAMED[name]) }));
      const infix = tokens(INFIX_TOKENS);
      const membership = tokens(['In', 'NotIn']);
      const kindsOfStep: { ALT(): Step }[] = [
        { ALT: () => ({ operator: OR1(infix), right: SUBRULE1(unary) }) },
        { ALT: () => ({ operator: OR2(membership), right: SUBRULE(list).val }) },
        ...signedNumbers.map((rule) => ({
          ALT: () => {
            const number = SUBRULE(rule);
            return ACTION(() => splitSign(number));
          },
        })),
      ];
      return (context) => {
        const first = SUBRULE(unary);
        const steps: Step[] = [];
        MANY(() => steps.push(OR(kindsOfStep)));
        return ACTION(() => byPrecedence(first, steps, context.astFactory));
      };
    },
  };
}

/** After an operand, the token `-1` is a subtraction. */
function splitSign(number: Tree.TermLiteral): Step {
  const operator = { image: number.value[0], startOffset: startOf(number) };
  return { operator, right: { ...number, value: number.value.slice(1) } };
}

function byPrecedence(first: Tree.Expression, steps: Step[], factory: Tree.AstFactory): Tree.Expression {
  let next = 0;

  /** Applies to `left` the operators ahead whose precedence is at least `lowest`. */
  function apply(left: Tree.Expression, lowest: number): Tree.Expression {
    let highest = Infinity;
    while (next < steps.length) {
      const { operator, right } = steps[next];
      const precedence = PRECEDENCES[operator.image] ?? COMPARISON;
      if (precedence < lowest) break;
      if (precedence > highest)
        throw new Fault(`Unexpected ${excerpt(operator.image)}.`, operator.startOffset);
      next++;
      const args = Array.isArray(right) ? [left, ...right] : [left, apply(right, precedence + 1)];
      left = factory.expressionOperation(operator.image, args as never, left.loc);
      // Only a logical operator may follow a comparison.
      highest = precedence === COMPARISON ? COMPARISON - 1 : precedence;
    }
    return left;
  }

  return apply(first, 0);
}
