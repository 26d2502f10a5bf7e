/** The paths `p?`, `p*` and `p+`. */
import { isVariable, type TermOrVariable, type Variable } from '../../algebra.js';
import { termsText } from '../../plan/plan-text.js';
import { type ActiveGraph, type Context, graphVariable } from '../../runtime/context.js';
import {
  BATCH_ROWS,
  byBoundness,
  columnOf,
  gather,
  keep,
  project,
  type Solutions,
  UNIT,
  withColumn,
} from '../../runtime/solutions.js';
import { variablesIn } from '../../variables.js';
import { findMatched } from '../joins/correlate.js';
import { withoutRepeats } from '../distinct.js';
import { hashJoiner } from '../joins/hash-join.js';
import { indexJoin } from '../joins/index-join.js';
import { graphBinder } from '../named-graphs.js';
import { type Operator, operator } from '../operator.js';
import { Reachability } from './reachability.js';

interface Closure {
  readonly subject: TermOrVariable;
  readonly object: TermOrVariable;
  /** Joins with one step of the path, from `from` to `to`. */
  readonly step: Operator;
  readonly from: Variable;
  readonly to: Variable;
  readonly repeats: boolean;
  readonly matchesEmpty: boolean;
}

/** The planner takes a path to lead to this many times the nodes that its first step does. */
const GROWTH = 4;

export function closure(context: Context, path: Closure, activeGraph: ActiveGraph): Operator {
  const { subject, object, step, from, to, repeats, matchesEmpty } = path;
  const graph = graphVariable(activeGraph);
  const graphs = graph ? [graph] : [];
  const ends = variablesIn([subject, object]);
  for (const end of [subject, object]) if (!isVariable(end)) context.terms.declare(end);
  const anyTriple = indexJoin(context, [from, context.freshVariable('predicate'), to], activeGraph);
  const tag = context.freshVariable('row');
  const bindGraph = graphBinder(context, activeGraph);
  const forwards = new Reachability(context, { operator: step, from, to, graph }, repeats);
  const backwards = new Reachability(context, { operator: step, from: to, to: from, graph }, repeats);

  const idsAt = (solutions: Solutions, end: TermOrVariable): Int32Array | undefined =>
    isVariable(end)
      ? solutions.columns.get(end)
      : new Int32Array(solutions.length).fill(context.terms.constant(end));

  /** A constant end is the best start, since all solutions share its walk. */
  const goesForwards = (solutions: Solutions): boolean =>
    !isVariable(subject) || (isVariable(object) && solutions.columns.has(subject));

  /** Every term that the path may start at, as the subject. */
  async function* possibleStarts(): AsyncGenerator<Solutions> {
    for await (const found of (matchesEmpty ? anyTriple : step).run([UNIT])) {
      for (const end of matchesEmpty ? [from, to] : [from]) {
        const start = subject as Variable;
        const ids = columnOf(found, end);
        const solutions = withColumn(project(found, graphs), start, ids);
        yield start === graph
          ? keep(solutions, (row) => ids[row] === found.columns.get(graph)![row])
          : solutions;
      }
    }
  }
  const joinStarts = hashJoiner(context, () =>
    withoutRepeats(context, possibleStarts(), [subject as Variable, ...graphs]),
  );

  /** Between two variables, a path of no steps holds only for the terms that the graph has. */
  async function keepNodes(
    solutions: Solutions,
    ids: Int32Array,
    isKnown: (row: number) => boolean,
  ): Promise<Solutions> {
    const isNode = new Uint8Array(solutions.length).map((_, row) => Number(isKnown(row)));
    for (const end of [from, to]) {
      const doubtful = [...isNode.keys()].filter((row) => !isNode[row]);
      if (doubtful.length === 0) break;
      const probes = gather(withColumn(project(solutions, graphs), end, ids), doubtful);
      const matched = await findMatched(probes, tag, (input) => anyTriple.run([input]));
      doubtful.forEach((row, at) => (isNode[row] = matched[at]));
    }
    return keep(solutions, (row) => isNode[row] === 1);
  }

  async function* follow(input: Solutions, startsAreNodes: boolean): AsyncGenerator<Solutions> {
    const [paths, start, end] = goesForwards(input)
      ? [forwards, subject, object]
      : [backwards, object, subject];
    let solutions = input;
    let starts = await paths.explore(paths.keyOf(idsAt(input, start)!, input));
    if (matchesEmpty && isVariable(start) && !startsAreNodes) {
      solutions = await keepNodes(input, idsAt(input, start)!, (row) => paths.hasEdges(starts[row]));
      starts = await paths.explore(paths.keyOf(idsAt(solutions, start)!, solutions));
    }
    const ids = idsAt(solutions, end);
    const targets = ids && paths.keyOf(ids, solutions);

    let rows: number[] = [];
    let terms: number[] = [];
    const flush = (): Solutions => {
      const joined = gather(solutions, rows);
      if (!targets) joined.columns.set(end as Variable, new Int32Array(terms));
      rows = [];
      terms = [];
      return joined;
    };
    for (let row = 0, work = 0; row < solutions.length; row++) {
      const reached = paths.walk(starts[row], matchesEmpty);
      if (targets && paths.hasReached(targets, row)) rows.push(row);
      for (let at = 0; !targets && at < reached.length; at++) {
        rows.push(row);
        if (terms.push(paths.termOf(reached[at])) === BATCH_ROWS) yield flush();
      }
      if ((work += reached.length) < BATCH_ROWS) continue;
      work = 0;
      await context.task.pace();
    }
    yield flush();
  }

  return operator(context, 'path', {
    children: [step],
    async *run(input) {
      for await (const solutions of bindGraph(input)) {
        for (const part of byBoundness(solutions, ends)) {
          if (idsAt(part, subject) || idsAt(part, object)) yield* follow(part, false);
          else for await (const started of joinStarts(part)) yield* follow(started, true);
        }
      }
    },
    async fanout(sample) {
      const [starts, targets] = [idsAt(sample, subject), idsAt(sample, object)];
      if (starts && targets) return 1;
      if (!starts && !targets) return GROWTH * (await (matchesEmpty ? anyTriple : step).fanout(sample));
      const first = await step.fanout(
        withColumn(project(sample, graphs), starts ? from : to, starts ?? targets),
      );
      return Number(matchesEmpty) + first * (repeats ? GROWTH : 1);
    },
    describe: () => ({
      detail: `${termsText([subject])} (…)${repeats ? (matchesEmpty ? '*' : '+') : '?'} ${termsText([object])}`,
    }),
  });
}
