/** A query's WHERE clause with what follows from it: groups, SELECT and the modifiers (sections 18.2.4 and 18.2.5). */
import type { Operation, OrderKey, Variable } from '../algebra.js';
import { filtered, joinOf } from './combine.js';
import { bounded } from './depth.js';
import { allOf, translateExpression } from './expressions.js';
import { Fault } from './fault.js';
import { Grouping, hasAggregate } from './grouping.js';
import type { Scope } from './scope.js';
import type * as Tree from './tree.js';
import { translateValues } from './values.js';

type Selected = Tree.TermVariable | Tree.PatternBind;

export function translateSelect(
  query: Tree.QuerySelect,
  scope: Scope,
): { where: Operation; variables: Variable[] } {
  const [first] = query.variables;
  const selected = first.type === 'wildcard' ? [] : (query.variables as Selected[]);
  if (first.type === 'wildcard' && isGrouped(query, [])) {
    throw new Fault('SELECT * cannot go with GROUP BY or aggregates.', first);
  }
  const input = orderedSolutions(query, selected, scope);
  const variables = first.type === 'wildcard' ? scope.visibleIn(input) : selectedVariables(selected, scope);
  const projected: Operation = { type: 'project', input, variables };
  return {
    where: sliced(query.distinct ? { type: 'distinct', input: projected } : projected, query),
    variables,
  };
}

/** For the forms that have no projection. */
export function translateSolutions(query: Tree.Query, scope: Scope): Operation {
  return sliced(orderedSolutions(query, [], scope), query);
}

function selectedVariables(selected: Selected[], scope: Scope): Variable[] {
  const variables = new Set<Variable>();
  for (const item of selected) {
    const variable = scope.variable(item.type === 'term' ? item : item.variable);
    if (item.type !== 'term' && variables.has(variable)) {
      throw new Fault(`${variable} is already selected, so AS cannot set it.`, item.variable);
    }
    variables.add(variable);
  }
  return [...variables];
}

function orderingsOf({
  solutionModifiers,
}: Tree.Query): { expression: Tree.Expression; descending: boolean }[] {
  const orderings = solutionModifiers.order?.orderDefs ?? [];
  return orderings.map((item) => ('descending' in item ? item : { expression: item, descending: false }));
}

function isGrouped(query: Tree.Query, selected: Selected[]): boolean {
  const { group, having } = query.solutionModifiers;
  return (
    group !== undefined ||
    hasAggregate([
      ...selected.map((item) => (item.type === 'term' ? item : item.expression)),
      ...(having?.having ?? []),
      ...orderingsOf(query).map(({ expression }) => expression),
    ])
  );
}

function orderedSolutions(query: Tree.Query, selected: Selected[], scope: Scope): Operation {
  const { group, having } = query.solutionModifiers;
  const pattern = scope.group(query.where?.patterns ?? []);
  const grouping = isGrouped(query, selected) ? new Grouping(pattern, group, scope) : undefined;

  // The expressions come first, because the group below them holds their aggregates.
  const conditions = (having?.having ?? []).map((node) =>
    translateExpression(node, scope, grouping?.sampling),
  );
  const values = query.values && translateValues(query.values, scope);
  for (const variable of values?.variables ?? []) grouping?.allow(variable);
  const assignments = selected.flatMap((item) => {
    const expression = translateExpression(
      item.type === 'term' ? item : item.expression,
      scope,
      grouping?.strict,
    );
    if (item.type === 'term') return [];
    grouping?.allow(scope.variable(item.variable));
    return { target: item.variable, expression };
  });
  const keys = orderingsOf(query).map(({ expression, descending }): OrderKey => ({
    expression: translateExpression(expression, scope, grouping?.sampling),
    descending,
  }));

  let input = filtered(grouping?.toOperation() ?? pattern, allOf(conditions));
  if (values) input = joinOf([input, values]);
  for (const { target, expression } of assignments) {
    input = bounded({ type: 'extend', input, variable: scope.newVariable(target, input), expression });
  }
  return keys.length > 0 ? bounded({ type: 'orderBy', input, keys }) : input;
}

function sliced(input: Operation, { solutionModifiers }: Tree.Query): Operation {
  const { offset = 0, limit = Infinity } = solutionModifiers.limitOffset ?? {};
  return bounded(offset === 0 && limit === Infinity ? input : { type: 'slice', input, offset, limit });
}
