/** The operators that range over the named graphs. */
import { graphNames } from '../../dataset/distinct-terms.js';
import { builtInMatching } from '../../dataset/pattern.js';
import { countSought } from '../../dataset/seeks.js';
import type { EncodedTerm } from '../../terms/encoded-term.js';
import type { Variable } from '../algebra.js';
import { termsText } from '../plan/plan-text.js';
import { type ActiveGraph, type Context, graphVariable } from '../runtime/context.js';
import { bindsEverywhere, type Solutions, type Stream, withColumn } from '../runtime/solutions.js';
import { hashJoiner } from './joins/hash-join.js';
import { type Operator, operator } from './operator.js';

async function* namesOf(
  { namedGraphs, terms, tables, task }: Context,
  variable: Variable,
): AsyncGenerator<Solutions> {
  const batches = namedGraphs
    ? [Int32Array.from(namedGraphs, (term) => terms.constant(term))]
    : graphNames(builtInMatching({ tables, task }));
  for await (const ids of batches) yield { length: ids.length, columns: new Map([[variable, ids]]) };
}

/**
 * Inside GRAPH ?g, gives the solutions that no triple pattern has tied to a graph yet one copy for each graph.
 * With `checks`, it also drops those whose ?g names no graph.
 */
export function graphBinder(context: Context, graph: ActiveGraph, checks = false): (input: Stream) => Stream {
  const variable = graphVariable(graph);
  if (!variable) return (input) => input;
  const join = hashJoiner(context, () => namesOf(context, variable));
  return async function* (input) {
    for await (const solutions of input) {
      if (!checks && bindsEverywhere(solutions, variable)) yield solutions;
      else yield* join(solutions);
    }
  };
}

/**
 * GRAPH with a variable that is bound before `inner` runs in the graph `active`. A GRAPH of the same variable inside
 * then has one graph to try, where otherwise each level would multiply the work by the number of graphs.
 */
export function graphFirst(context: Context, name: Variable, active: Variable, inner: Operator): Operator {
  const bindName = graphBinder(context, name, true);
  return operator(context, 'graph', {
    children: [inner],
    async *run(input) {
      for await (const named of bindName(input)) {
        for await (const solutions of inner.run([withColumn(named, active, named.columns.get(name))])) {
          yield withColumn(solutions, active, undefined);
        }
      }
    },
  });
}

/** Runs a subquery once for each named graph, since its LIMIT and its groups hold for each on its own. */
export function forEachGraph(context: Context, variable: Variable, subquery: Operator): Operator {
  return operator(context, 'for each graph', {
    children: [subquery],
    async *run() {
      for await (const { columns } of namesOf(context, variable)) {
        for (const id of columns.get(variable)!) {
          for await (const solutions of subquery.run([
            { length: 1, columns: new Map([[variable, Int32Array.of(id)]]) },
          ])) {
            yield withColumn(solutions, variable, new Int32Array(solutions.length).fill(id));
          }
        }
      }
    },
  });
}

/** GRAPH with a name: nothing at all, unless the dataset has that graph. */
export function namedGraph(context: Context, name: EncodedTerm, inner: Operator): Operator {
  const { namedGraphs, terms, tables } = context;
  terms.declare(name);
  let exists = namedGraphs?.includes(name);
  return operator(context, 'graph', {
    children: [inner],
    async *run(input) {
      const id = terms.constant(name);
      exists ??=
        id > 0 &&
        (await countSought(tables, 'GSPO', [undefined, undefined, undefined, Int32Array.of(id)])) > 0;
      if (exists) yield* inner.run(input);
    },
    describe: () => ({ detail: termsText([name]) }),
  });
}
