import type { OrderKey } from '../algebra.js';
import { compareValues } from '../expressions/order.js';
import type { Value } from '../expressions/value.js';
import { expressionText } from '../plan/plan-text.js';
import type { Context } from '../runtime/context.js';
import { sortPlaces } from '../runtime/paced-sort.js';
import { BATCH_ROWS, bytesOf, concat, type Evaluated, gather, type Solutions } from '../runtime/solutions.js';
import { type PlanPattern, valueEvaluator } from './evaluate.js';
import { type Operator, operator } from './operator.js';

const VALUE_BYTES = 96;

type SortKey = Value | undefined;

/** ORDER BY, of which only the first `wanted` solutions are asked for. It is run on its own, not joined with input. */
export function sort(
  context: Context,
  source: Operator,
  keys: readonly OrderKey[],
  wanted: number,
  plan: PlanPattern,
): Operator {
  const evaluators = keys.map(({ expression }) => valueEvaluator(context, expression, plan));
  const keysText = (): string =>
    keys
      .map(({ expression, descending }) => expressionText(expression) + (descending ? ' desc' : ''))
      .join(', ');
  return operator(context, wanted < Infinity ? 'top' : 'sort', {
    children: [source, ...evaluators.flatMap(({ patterns }) => patterns)],
    async *run(input) {
      const hold = context.budget.share();
      const candidates = new Candidates(context, keys, wanted);
      try {
        for await (const solutions of source.run(input)) {
          const evaluated: Evaluated<SortKey>[] = [];
          for (const { evaluate } of evaluators) evaluated.push(await evaluate(solutions));
          await candidates.add(solutions, evaluated);
          hold(candidates.bytes);
        }
        yield* candidates.sorted();
      } finally {
        hold(0);
      }
    },
    describe: () => ({ detail: wanted < Infinity ? `${wanted} by ${keysText()}` : keysText() }),
  });
}

/**
 * The solutions that may yet be among the first. Whenever there are twice as many as wanted, the worse half goes, and
 * the last that stays is the bar for the rest. Most solutions then cost one comparison.
 */
class Candidates {
  bytes = 0;
  private batches: Solutions[] = [];
  /** For each key, its value in each candidate. */
  private values: SortKey[][];
  private readonly signs: readonly number[];
  private bar: SortKey[] | undefined;

  constructor(
    private readonly context: Context,
    keys: readonly OrderKey[],
    private readonly wanted: number,
  ) {
    this.values = keys.map(() => []);
    this.signs = keys.map(({ descending }) => (descending ? -1 : 1));
  }

  async add(solutions: Solutions, evaluated: readonly Evaluated<SortKey>[]): Promise<void> {
    const rows: number[] = [];
    for (let row = 0; row < solutions.length; row++) if (this.clearsBar(evaluated, row)) rows.push(row);
    if (rows.length === 0) return;
    const batch = rows.length === solutions.length ? solutions : gather(solutions, rows);
    this.batches.push(batch);
    this.bytes += 2 * bytesOf(batch) + 8 * rows.length;
    evaluated.forEach(({ results, places }, key) => {
      const counted = new Uint8Array(results.length);
      for (const row of rows) {
        const value = results[places[row]];
        this.values[key].push(value);
        this.bytes += counted[places[row]] ? 8 : VALUE_BYTES + 2 * (value?.term.length ?? 0);
        counted[places[row]] = 1;
      }
    });
    if (this.values[0].length >= 2 * this.wanted) await this.prune();
  }

  async *sorted(): AsyncGenerator<Solutions> {
    const order = await this.order();
    const all = concat(this.batches);
    for (let from = 0; from < order.length; from += BATCH_ROWS)
      yield gather(all, order.subarray(from, from + BATCH_ROWS));
  }

  private clearsBar(evaluated: readonly Evaluated<SortKey>[], row: number): boolean {
    const { bar, signs } = this;
    if (!bar) return true;
    for (let key = 0; key < bar.length; key++) {
      const { results, places } = evaluated[key];
      const order = compareValues(results[places[row]], bar[key]);
      if (order !== 0) return order * signs[key] < 0;
    }
    return false;
  }

  private async prune(): Promise<void> {
    const order = await this.order();
    this.bytes *= order.length / this.values[0].length;
    this.batches = [gather(concat(this.batches), order)];
    this.values = this.values.map((values) => Array.from(order, (row) => values[row]));
    this.bar = this.values.map((values) => values.at(-1));
  }

  private async order(): Promise<Int32Array> {
    const { values, signs } = this;
    const compare = (a: number, b: number): number => {
      for (let key = 0; key < values.length; key++) {
        const order = compareValues(values[key][a], values[key][b]);
        if (order !== 0) return order * signs[key];
      }
      return 0;
    };
    return (await sortPlaces(values[0].length, compare, this.context.task)).subarray(0, this.wanted);
  }
}
