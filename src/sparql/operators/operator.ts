import type { IndexName } from '../../storage/index.js';
import type { Task } from '../../tasks/task.js';
import type { Context } from '../runtime/context.js';
import type { Solutions, Stream } from '../runtime/solutions.js';

/** One step of a query's plan, as it ran. */
export interface QueryPlan {
  /** What the step does, such as `scan`, `seek`, `hash join`, `filter` or `sort`. */
  operator: string;
  /** Its pattern, condition or variables. */
  detail?: string;
  /** The index that it reads, if any. */
  index?: IndexName;
  /** The number of solutions that the planner expected of the step, where it chose the step's place. */
  estimatedRows?: number;
  /** The number of solutions that it gave. */
  actualRows: number;
  /** The steps inside it, in the order in which they ran. */
  children: QueryPlan[];
}

/**
 * A step that joins the solutions it is given with those of its own part of the query. Batches may differ in their
 * columns, and `run` may be called again for other input.
 */
export interface Operator {
  /** Yields no empty batch. */
  run(input: Stream): AsyncIterable<Solutions>;
  /** How many solutions to expect for each one like those of the sample. */
  fanout(sample: Solutions): Promise<number>;
  explain(): QueryPlan;
}

interface OperatorParts {
  run(input: Stream): Stream;
  /** By default that of the first child, or one. */
  fanout?(sample: Solutions): Promise<number> | number;
  children?: readonly Operator[];
  /** Called only if the plan is asked for. */
  describe?(): Partial<QueryPlan>;
}

/** Adds what every operator does: it counts its solutions, and shares the thread between batches. */
export function operator({ task }: Context, name: string, parts: OperatorParts): Operator {
  const { run, children = [], fanout = (sample) => children[0]?.fanout(sample) ?? 1, describe } = parts;
  const tally = { actualRows: 0 };
  return {
    run: (input) => counted(task, tally, run, input),
    fanout: async (sample) => fanout(sample),
    explain: () => ({
      operator: name,
      actualRows: tally.actualRows,
      children: children.map((child) => child.explain()),
      ...describe?.(),
    }),
  };
}

// A generator function that is made anew for each query costs a small query more than its work does.
async function* counted(
  task: Task,
  tally: { actualRows: number },
  run: OperatorParts['run'],
  input: Stream,
): AsyncGenerator<Solutions> {
  // Starts the next operator down from a fresh stack, however many there are.
  await task.pace();
  for await (const solutions of run(input)) {
    tally.actualRows += solutions.length;
    if (solutions.length > 0) yield solutions;
    await task.pace();
  }
}

async function* mapped(
  input: Stream,
  change: (solutions: Solutions) => Promise<Solutions> | Solutions,
): AsyncGenerator<Solutions> {
  for await (const solutions of input) yield await change(solutions);
}

/** An operator that changes each batch of another. */
export function mapping(
  context: Context,
  name: string,
  source: Operator,
  change: (solutions: Solutions) => Promise<Solutions> | Solutions,
  parts?: Partial<OperatorParts>,
): Operator {
  return operator(context, name, {
    children: [source],
    run: (input) => mapped(source.run(input), change),
    ...parts,
  });
}

/** Feeds each operator with the solutions of the one before. */
export function sequence(context: Context, name: string, steps: readonly Operator[]): Operator {
  return operator(context, name, {
    children: steps,
    run: (input) => steps.reduce<Stream>((stream, step) => step.run(stream), input),
  });
}
