/** Plans a group of patterns together with its filters. */
import {
  type Expression,
  isVariable,
  type Operation,
  type TermOrVariable,
  type Variable,
} from '../algebra.js';
import { filter } from '../operators/filter.js';
import type { Operator } from '../operators/operator.js';
import { orderedScan } from '../operators/ordered-scan.js';
import { values } from '../operators/values.js';
import type { ActiveGraph, Context } from '../runtime/context.js';
import { alwaysBound, inScope, searchedFor, type Variables, variablesIn } from '../variables.js';
import { type JoinPart, orderedJoin } from './join-order.js';
import { narrowingsOf } from './narrowing.js';
import { predicateOf } from './predicate-of.js';
import { isDecidedBy, pushConditions } from './push-filters.js';

export type Plan = (operation: Operation, graph: ActiveGraph) => Operator;

interface Member {
  readonly operation: Operation;
  readonly graph: ActiveGraph;
  /** Whether `graph` is that of a GRAPH which was dissolved into the join. */
  readonly isLifted?: boolean;
}

export function planJoin(
  context: Context,
  plan: Plan,
  whole: Operation,
  conditions: readonly Expression[],
  graph: ActiveGraph,
): Operator {
  const { optimizes } = context.settings;
  let left = conditions;
  const members = membersOf(context, whole, graph).map((member) => {
    if (!optimizes) return member;
    // A lone member takes any condition that it can; one of several, only those that it alone decides.
    const own = left.filter(
      (condition) =>
        member.operation === whole || isDecidedBy(condition, whole, alwaysBound(member.operation)),
    );
    const pushed = pushConditions(member.operation, own);
    left = left.filter((condition) => !own.includes(condition) || pushed.left.includes(condition));
    return { ...member, operation: pushed.input };
  });
  if (members.length === 1 && left.length === 0 && !context.settings.explains)
    return plan(members[0].operation, members[0].graph);

  const parts = members.map(({ operation, graph, isLifted }, at): JoinPart => {
    const lifted = isLifted && operation.type !== 'tripleTerm' ? variablesIn([graph as TermOrVariable]) : [];
    const binds = new Set([...alwaysBound(operation), ...lifted]);
    return {
      operator: plan(operation, graph),
      variables: inScope(operation),
      binds,
      awaits: operation.type === 'triple' ? undefined : searchedFor(operation),
      isReady:
        operation.type === 'service'
          ? serviceReadiness(operation, members.slice(0, at))
          : readiness(operation),
    };
  });
  const checks = left.map((condition) => ({
    operator: filter(context, condition, graph, (pattern) => plan(pattern, graph)),
    isDecidedBy: (bound: Variables) => optimizes && isDecidedBy(condition, whole, bound),
  }));
  return orderedJoin(context, [...parts, ...(optimizes ? offers(context, members, left) : [])], checks);
}

/** Dissolves nested joins, and each GRAPH of plain triples, so that all of their parts are ordered together. */
function membersOf(context: Context, operation: Operation, graph: ActiveGraph): Member[] {
  if (operation.type === 'join') return operation.inputs.flatMap((input) => membersOf(context, input, graph));
  if (operation.type === 'graph' && context.settings.optimizes) {
    const { name, input } = operation;
    const inputs = input.type === 'join' ? input.inputs : [input];
    const isPlain =
      inputs.length > 0 &&
      inputs.every(({ type }) => type === 'triple' || type === 'tripleTerm' || type === 'textQuery');
    if (isPlain && (isVariable(name) || (context.namedGraphs?.includes(name) ?? true))) {
      return inputs.map((part) => ({ operation: part, graph: name, isLifted: true }));
    }
  }
  return [{ operation, graph }];
}

/** A SERVICE waits for its endpoint, and for the values that the local patterns written before it can send. */
function serviceReadiness(
  { endpoint, certain }: Operation<'service'>,
  before: readonly Member[],
): JoinPart['isReady'] {
  const isLocal = (variable: Variable): boolean =>
    before.some(({ operation }) => operation.type !== 'service' && alwaysBound(operation).has(variable));
  const awaited = [...variablesIn([endpoint]), ...certain.filter(isLocal)];
  return (bound) => awaited.every((variable) => bound.has(variable));
}

function readiness(operation: Operation): JoinPart['isReady'] {
  if (operation.type !== 'tripleTerm') return undefined;
  return (bound) =>
    bound.has(operation.term) || [...variablesIn(operation.parts)].every((variable) => bound.has(variable));
}

/** Other ways to start: from the terms that the conditions allow for a variable of a triple pattern. */
function offers(context: Context, members: readonly Member[], conditions: readonly Expression[]): JoinPart[] {
  const isStored = (variable: Variable): boolean =>
    members.some(({ operation }) => operation.type === 'triple' && operation.terms.includes(variable));
  return narrowingsOf(conditions)
    .filter(({ variable }) => isStored(variable))
    .map((narrowing) => {
      const { variable } = narrowing;
      const operator =
        'terms' in narrowing
          ? values(context, { variables: [variable], rows: narrowing.terms.map((term) => [term]) })
          : orderedScan(
              context,
              variable,
              narrowing.ranges,
              members.map(({ operation }) => predicateOf(operation, variable)).find(Boolean),
            );
      return { operator, variables: new Set([variable]), binds: new Set([variable]), narrows: variable };
    });
}
