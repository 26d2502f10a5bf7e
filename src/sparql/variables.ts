/** Which variables an operation binds and uses. */
import {
  type Expression,
  isVariable,
  type Operation,
  type TermOrVariable,
  type Variable,
} from './algebra.js';
import { childrenOf } from './walk.js';

export type Variables = ReadonlySet<Variable>;

export function unionOf(sets: readonly Iterable<Variable>[]): Set<Variable> {
  const all = new Set<Variable>();
  for (const set of sets) for (const variable of set) all.add(variable);
  return all;
}

export function variablesIn(terms: readonly TermOrVariable[]): Set<Variable> {
  return new Set(terms.filter(isVariable));
}

/** The algebra is immutable, so each answer is worked out once. */
function remembered<Node extends object>(find: (node: Node) => Variables): (node: Node) => Variables {
  const known = new WeakMap<Node, Variables>();
  return (node) => known.get(node) ?? known.set(node, find(node)).get(node)!;
}

/** The variables that some solution may bind, in order of first appearance. */
export const inScope: (operation: Operation) => Variables = remembered((operation) => {
  switch (operation.type) {
    case 'triple':
      return variablesIn(operation.terms);
    case 'tripleTerm':
      return variablesIn([operation.term, ...operation.parts]);
    case 'path':
      return variablesIn([operation.subject, operation.object]);
    case 'textQuery':
      return variablesIn(operation.outputs);
    case 'join':
    case 'union':
      return unionOf(operation.inputs.map(inScope));
    case 'leftJoin':
      return unionOf([inScope(operation.left), inScope(operation.right)]);
    case 'minus':
      return inScope(operation.left);
    case 'extend':
      return unionOf([inScope(operation.input), [operation.variable]]);
    case 'graph':
      return unionOf([variablesIn([operation.name]), inScope(operation.input)]);
    case 'values':
    case 'service':
    case 'project':
      return new Set(operation.variables);
    case 'group':
      return new Set([...operation.keys, ...operation.aggregates.map(({ variable }) => variable)]);
    default:
      return inScope(operation.input);
  }
});

/** The variables that every solution binds. */
export const alwaysBound: (operation: Operation) => Variables = remembered((operation) => {
  const among = (variables: Iterable<Variable>, input: Operation): Variables =>
    new Set([...variables].filter((variable) => alwaysBound(input).has(variable)));
  switch (operation.type) {
    case 'triple':
    case 'tripleTerm':
    case 'path':
      return inScope(operation);
    case 'textQuery':
      // The fourth is the graph, and the default graph has no name.
      return variablesIn(operation.outputs.filter((_, at) => at !== 3));
    case 'join':
      return unionOf(operation.inputs.map(alwaysBound));
    case 'union':
      return operation.inputs.reduce(among, inScope(operation));
    case 'leftJoin':
    case 'minus':
      return alwaysBound(operation.left);
    case 'graph':
      return unionOf([variablesIn([operation.name]), alwaysBound(operation.input)]);
    case 'values':
      return new Set(
        operation.variables.filter((_, at) => operation.rows.every((row) => row[at] !== undefined)),
      );
    case 'service':
      return new Set(operation.silent ? [] : operation.certain);
    case 'project':
      return among(operation.variables, operation.input);
    case 'group':
      return among(operation.keys, operation.input);
    default:
      return alwaysBound(operation.input);
  }
});

/** The variables whose values outside the operation could change what it means. A subquery hides its others. */
export const mentioned: (operation: Operation) => Variables = remembered((operation) => {
  switch (operation.type) {
    case 'join':
    case 'union':
      return unionOf(operation.inputs.map(mentioned));
    case 'leftJoin': {
      const { left, right, condition } = operation;
      return unionOf([mentioned(left), mentioned(right), condition ? usedBy(condition) : []]);
    }
    case 'minus':
      return unionOf([mentioned(operation.left), mentioned(operation.right)]);
    case 'filter':
      return unionOf([mentioned(operation.input), usedBy(operation.condition)]);
    case 'extend':
      return unionOf([mentioned(operation.input), [operation.variable], usedBy(operation.expression)]);
    case 'graph':
      return unionOf([variablesIn([operation.name]), mentioned(operation.input)]);
    case 'textQuery':
      return variablesIn([...operation.outputs, ...operation.args]);
    case 'service':
      return variablesIn([operation.endpoint, ...operation.variables]);
    default:
      return inScope(operation);
  }
});

/** The variables among the arguments of text searches that only something outside the operation can bind. */
export const searchedFor: (operation: Operation) => Variables = remembered((operation) => {
  if (operation.type === 'textQuery') return variablesIn(operation.args);
  const inner = unionOf(childrenOf(operation).map(searchedFor));
  return inner.size === 0
    ? inner
    : new Set([...inner].filter((variable) => !inScope(operation).has(variable)));
});

/** The variables that an expression reads, those of its EXISTS patterns included. */
export const usedBy: (expression: Expression) => Variables = remembered((expression) => {
  switch (expression.type) {
    case 'constant':
      return new Set();
    case 'variable':
      return new Set([expression.variable]);
    case 'call':
      return unionOf(expression.args.map(usedBy));
    case 'exists':
      return mentioned(expression.pattern);
  }
});
