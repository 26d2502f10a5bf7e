import { canonicalised } from './numbers.js';
import { differenceOf, distinct, split } from './rows.js';

/**
 * Throws unless the results of an ASK or a SELECT are as expected. Terms must be equal exactly, with one leniency: a
 * number that the query computes may be in another lexical form, since SPARQL fixes only its datatype and value.
 */
export function checkResults(actual, expected, { computed, ...rules }) {
  if (typeof expected === 'boolean' || typeof actual === 'boolean') {
    if (actual !== expected) throw new Error(`The answer is ${actual}, not ${expected}.`);
    return { lenient: false };
  }
  const [names, expectedNames] = [actual, expected].map(({ variables }) => variables.toSorted().join(' '));
  if (names !== expectedNames) throw new Error(`The variables are "${names}", not "${expectedNames}".`);

  const { variables } = expected;
  const problemWith = (cell) => {
    const tableOf = ({ rows }) => rows.map((row) => variables.map((name) => cell(row[name], name)));
    return problemOf(tableOf(actual), tableOf(expected), variables, rules);
  };
  if (!problemWith((term) => term)) return { lenient: false };
  const problem = problemWith((term, name) => (computed.includes(name) ? canonicalised(term) : term));
  if (problem) throw new Error(`For ${variables.join(' ')}:\n${problem}`);
  return { lenient: true };
}

function problemOf(actual, expected, variables, { order, mayDropDuplicates }) {
  if (mayDropDuplicates) {
    if (actual.length > expected.length) return `There are ${actual.length} rows, over ${expected.length}.`;
    return differenceOf(distinct(actual), distinct(expected));
  }
  return differenceOf(actual, expected) ?? (order && orderProblem(actual, expected, variables, order.keys));
}

/** Rows with equal keys, and blank nodes, may come in any order. Where the keys are not columns, all columns count. */
function orderProblem(actual, expected, variables, keys) {
  const columns = keys?.every((key) => variables.includes(key)) ? keys : variables;
  const keyOf = (row) => split(columns.map((name) => row[variables.indexOf(name)])).shape;
  const at = actual.findIndex((row, index) => keyOf(row) !== keyOf(expected[index]));
  return at < 0 ? undefined : `Row ${at + 1} has ${keyOf(actual[at])}, not ${keyOf(expected[at])}.`;
}
