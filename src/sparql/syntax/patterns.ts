/** Group graph patterns (section 18.2.2.6). */
import type { Expression, Operation } from '../algebra.js';
import { translateTriples } from './basic-pattern.js';
import { filtered, joinOf } from './combine.js';
import { bounded } from './depth.js';
import { allOf, translateExpression } from './expressions.js';
import { endOf } from './fault.js';
import type { Scope } from './scope.js';
import { translateSelect } from './solutions.js';
import { endOfBlanks } from './terminals.js';
import type * as Tree from './tree.js';
import { translateValues } from './values.js';

export function translateGroup(patterns: readonly Tree.Pattern[], scope: Scope): Operation {
  return filtered(...translateParts(patterns, scope));
}

/** A group apart from its own filters, which an OPTIONAL takes as its condition. */
function translateParts(
  patterns: readonly Tree.Pattern[],
  scope: Scope,
): [Operation, Expression | undefined] {
  const conditions: Expression[] = [];
  let joined: Operation[] = [];
  let basicPattern = {};
  for (const pattern of patterns) {
    switch (pattern.subType) {
      case 'filter':
        conditions.push(translateExpression(pattern.expression, scope));
        continue;
      case 'bgp':
        joined.push(joinOf(translateTriples(pattern, scope, basicPattern)));
        continue;
      case 'optional':
      case 'minus':
      case 'bind':
        joined = [bounded(applyTo(joinOf(joined), pattern, scope))];
        break;
      default:
        joined.push(bounded(translateOperand(pattern, scope)));
    }
    // Anything but a filter ends a basic graph pattern.
    basicPattern = {};
  }
  return [joinOf(joined), allOf(conditions)];
}

type Applied = Tree.PatternOptional | Tree.PatternMinus | Tree.PatternBind;

function applyTo(left: Operation, pattern: Applied, scope: Scope): Operation {
  switch (pattern.subType) {
    case 'optional': {
      const [right, condition] = translateParts(pattern.patterns, scope);
      return { type: 'leftJoin', left, right, ...(condition && { condition }) };
    }
    case 'minus':
      return { type: 'minus', left, right: translateGroup(pattern.patterns, scope) };
    case 'bind': {
      const expression = translateExpression(pattern.expression, scope);
      return { type: 'extend', input: left, variable: scope.newVariable(pattern.variable, left), expression };
    }
  }
}

function translateOperand(
  pattern: Exclude<Tree.Pattern, Applied | Tree.PatternFilter | Tree.PatternBgp>,
  scope: Scope,
): Operation {
  switch (pattern.subType) {
    case 'group':
      return translateGroup(pattern.patterns, scope);
    case 'union':
      return {
        type: 'union',
        inputs: pattern.patterns.map((group) => translateGroup(group.patterns, scope)),
      };
    case 'graph':
      return {
        type: 'graph',
        name: scope.iriOrVariable(pattern.name),
        input: translateGroup(pattern.patterns, scope),
      };
    case 'values':
      return translateValues(pattern, scope);
    case 'service':
      return translateService(pattern, scope);
    case 'select':
      return translateSelect(pattern, scope).where;
  }
}

function translateService(service: Tree.PatternService, scope: Scope): Operation {
  const endpoint = scope.iriOrVariable(service.name);
  const variables = scope.visibleIn(translateGroup(service.patterns, scope));
  const openingBrace = endOfBlanks(scope.text, endOf(service.name));
  const pattern = scope.text.slice(openingBrace + 1, endOf(service) - 1);
  return {
    type: 'service',
    endpoint,
    silent: service.silent,
    prologue: scope.prologue.toText(),
    pattern,
    variables,
  };
}
