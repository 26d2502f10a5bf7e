import type { Expression, Variable } from '../algebra.js';
import { constantCode, groundCode } from './constants.js';
import { bounded } from './depth.js';
import { Fault } from './fault.js';
import type { Scope } from './scope.js';
import type * as Tree from './tree.js';

/** What aggregates and the variables outside them stand for in an expression over groups. */
export interface GroupView {
  aggregate(node: Tree.ExpressionAggregate): Variable;
  variable(term: Tree.TermVariable): Variable;
}

export function translateExpression(node: Tree.Expression, scope: Scope, groups?: GroupView): Expression {
  const translate = (inner: Tree.Expression | Tree.Term) =>
    translateExpression(inner as Tree.Expression, scope, groups);
  switch (node.subType) {
    case 'variable':
      return { type: 'variable', variable: (groups ?? scope).variable(node) };
    case 'namedNode':
    case 'literal':
      return { type: 'constant', term: constantCode(node, scope.prologue) };
    case 'triple': {
      const term = groundCode(node, scope.prologue);
      if (term) return { type: 'constant', term };
      return call('triple', [node.subject, node.predicate, node.object].map(translate));
    }
    case 'aggregate':
      if (groups) return { type: 'variable', variable: groups.aggregate(node) };
      throw new Fault('Aggregates are only allowed in SELECT, HAVING and ORDER BY.', node);
    case 'functionCall':
      return call(scope.iri(node.function), node.args.map(translate));
    case 'patternOperation': {
      const exists: Expression = { type: 'exists', pattern: scope.group(node.args.patterns) };
      return node.operator === 'exists' ? exists : call('!', [exists]);
    }
    case 'operation':
      return translateOperators(node, translate);
  }
}

/** `a + b + c` leans to the left as deeply as it is long, so the first arguments are followed in a loop. */
function translateOperators(
  outermost: Tree.ExpressionOperation,
  translate: (node: Tree.Expression) => Expression,
): Expression {
  const chain = [outermost];
  for (let [first] = outermost.args; first?.subType === 'operation'; [first] = first.args) chain.push(first);
  let args = chain.at(-1)!.args.slice(0, 1).map(translate);
  for (let at = chain.length - 1; at >= 0; at--) {
    const { operator, args: operands } = chain[at];
    for (const operand of operands.slice(1)) args.push(translate(operand));
    const continues = (operator === '||' || operator === '&&') && chain[at - 1]?.operator === operator;
    if (!continues) args = [call(operator, args)];
  }
  return args[0];
}

/** Undefined where there is no condition. */
export function allOf(conditions: Expression[]): Expression | undefined {
  return conditions.length > 1 ? call('&&', conditions) : conditions[0];
}

function call(name: string, args: Expression[]): Expression {
  return bounded({ type: 'call', name, args });
}
