/** EXISTS, answered for a batch of solutions at a time. */
import type { Operation, Variable } from '../../algebra.js';
import { type ActiveGraph, graphVariable } from '../../runtime/context.js';
import { KeyTable } from '../../runtime/key-table.js';
import { columnOf, gather, type Solutions, withColumn } from '../../runtime/solutions.js';
import { mentioned } from '../../variables.js';
import type { Operator } from '../operator.js';
import { findMatched, outerCopy } from './correlate.js';

/** For each solution, 1 if the pattern has a match for it. */
export type ExistsTest = (solutions: Solutions) => Promise<Uint8Array>;

/** About how many cells of keys are remembered before all are forgotten. */
const REMEMBERED_CELLS = 65_536;

/** `graph` is the active graph, if the solutions are tied to it. `tag` is a variable that nothing else uses. */
export function existsTest(
  pattern: Operation,
  operator: Operator,
  tag: Variable,
  graph?: ActiveGraph,
): ExistsTest {
  const test: ExistsTest = (solutions) => {
    for (const outer of mentioned(pattern))
      solutions = withColumn(solutions, outerCopy(outer), solutions.columns.get(outer));
    return findMatched(solutions, tag, (input) => operator.run([input]));
  };
  const active = graph && graphVariable(graph);
  return active ? remembering(test, [active, ...mentioned(pattern)]) : test;
}

/**
 * Tests each combination of the variables' values once. Inside GRAPH ?g a solution is copied for each graph, so each
 * level of nesting would otherwise multiply the work by the number of graphs.
 */
function remembering(test: ExistsTest, variables: readonly Variable[]): ExistsTest {
  let keys = new KeyTable(variables.length);
  let verdicts: number[] = [];
  return async (solutions) => {
    if (keys.size * variables.length > REMEMBERED_CELLS)
      [keys, verdicts] = [new KeyTable(variables.length), []];
    const columns = variables.map((variable) => columnOf(solutions, variable));
    const untested: number[] = [];
    const numbers = new Int32Array(solutions.length).map((_, row) => {
      const number = keys.add(columns, row);
      if (number === verdicts.length + untested.length) untested.push(row);
      return number;
    });
    if (untested.length > 0)
      for (const verdict of await test(gather(solutions, untested))) verdicts.push(verdict);
    return Uint8Array.from(numbers, (number) => verdicts[number]);
  };
}
