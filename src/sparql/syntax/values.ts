import type { Operation } from '../algebra.js';
import { groundCode } from './constants.js';
import { Fault } from './fault.js';
import type { Scope } from './scope.js';
import type * as Tree from './tree.js';

export function translateValues(pattern: Tree.PatternValues, scope: Scope): Operation<'values'> {
  // Traqula's types for SPARQL 1.2 leave this field out.
  const terms = (pattern as Tree.PatternValues & { variables: Tree.TermVariable[] }).variables;
  const variables = terms.map((term) => scope.variable(term));
  const repeated = variables.findIndex((variable, at) => variables.indexOf(variable) < at);
  if (repeated >= 0) throw new Fault(`VALUES lists ${variables[repeated]} twice.`, terms[repeated]);
  const rows = pattern.values.map((row) =>
    terms.map(({ value: name }) => row[name] && groundCode(row[name], scope.prologue)),
  );
  return { type: 'values', variables, rows };
}
