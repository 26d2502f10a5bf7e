/** Joins with solutions that do not depend on the input: they are worked out once, and looked up by hash. */
import type { Variable } from '../../algebra.js';
import type { Context } from '../../runtime/context.js';
import { KeyTable } from '../../runtime/key-table.js';
import {
  batchRowsFor,
  bindsEverywhere,
  byBoundness,
  bytesOf,
  concat,
  gather,
  isUnit,
  pick,
  type Solutions,
  type Stream,
  UNBOUND,
  UNIT,
} from '../../runtime/solutions.js';
import { type Operator, operator } from '../operator.js';

/** Chains the rows that share a key: `first` by the key's number, `next` by row, and -1 at the end. */
interface Index {
  readonly keys: KeyTable;
  readonly first: Int32Array;
  readonly next: Int32Array;
}

/** How many pairs are looked at between two chances to give up the thread. */
const PAIRS_PER_STRETCH = 65_536;

export class HashedSolutions {
  private readonly alwaysBound: readonly Variable[];
  /** By the variables of the key, which are those that a batch of input binds too. */
  private readonly indexes = new Map<string, Index>();

  private constructor(
    private readonly context: Context,
    readonly all: Solutions,
  ) {
    this.alwaysBound = [...all.columns.keys()].filter((variable) => bindsEverywhere(all, variable));
  }

  static async of(context: Context, source: Stream): Promise<HashedSolutions> {
    const batches: Solutions[] = [];
    for await (const solutions of source) {
      context.budget.charge(2 * bytesOf(solutions));
      batches.push(solutions);
    }
    const all = concat(batches);
    context.budget.charge(bytesOf(all) - 2 * batches.reduce((sum, batch) => sum + bytesOf(batch), 0));
    return new HashedSolutions(context, all);
  }

  /** With `overlap`, a pair joins only if both sides bind one of those variables, as MINUS demands. */
  async *join(input: Solutions, overlap?: readonly Variable[]): AsyncGenerator<Solutions> {
    const { all } = this;
    const pairsOf = (part: Solutions, variables: readonly Variable[]): Int32Array[][] =>
      variables.map((variable) => [part.columns.get(variable)!, all.columns.get(variable)!]);

    for (const part of byBoundness(input, all.columns.keys())) {
      const shared = [...all.columns.keys()].filter((variable) => part.columns.has(variable));
      const overlapping =
        overlap &&
        pairsOf(
          part,
          shared.filter((variable) => overlap.includes(variable)),
        );
      if (overlapping?.length === 0) continue;
      const key = shared.filter((variable) => this.alwaysBound.includes(variable));
      const loose = pairsOf(
        part,
        shared.filter((variable) => !key.includes(variable)),
      );
      const { keys, first, next } = await this.index(key);
      const probes = key.map((variable) => part.columns.get(variable)!);
      const isChecked = loose.length > 0 || overlapping !== undefined;
      const mostRows = batchRowsFor(part.columns.size + all.columns.size);

      let rows: number[] = [];
      let matches: number[] = [];
      let pairs = 0;
      for (let row = 0; row < part.length; row++) {
        const number = keys.find(probes, row);
        for (let match = number < 0 ? -1 : first[number]; match >= 0; match = next[match]) {
          if (++pairs % PAIRS_PER_STRETCH === 0) await this.context.task.pace();
          if (isChecked && !fits(loose, overlapping, row, match)) continue;
          rows.push(row);
          if (matches.push(match) < mostRows) continue;
          yield this.merge(part, rows, matches);
          rows = [];
          matches = [];
        }
      }
      if (rows.length > 0) yield this.merge(part, rows, matches);
    }
  }

  private merge(part: Solutions, rows: readonly number[], matches: readonly number[]): Solutions {
    const merged = gather(part, rows);
    for (const [variable, column] of this.all.columns) {
      if (!part.columns.has(variable)) merged.columns.set(variable, pick(column, matches));
    }
    return merged;
  }

  private async index(key: readonly Variable[]): Promise<Index> {
    const name = key.join(' ');
    const known = this.indexes.get(name);
    if (known) return known;
    const { length, columns } = this.all;
    this.context.budget.charge(length * (24 + 8 * key.length));
    const keyColumns = key.map((variable) => columns.get(variable)!);
    const index = {
      keys: new KeyTable(key.length, length),
      first: new Int32Array(length).fill(-1),
      next: new Int32Array(length),
    };
    // Backwards, so that each chain is in the order of the rows.
    for (let row = length - 1; row >= 0; row--) {
      const number = index.keys.add(keyColumns, row);
      index.next[row] = index.first[number];
      index.first[number] = row;
      if (row % PAIRS_PER_STRETCH === 0) await this.context.task.pace();
    }
    this.indexes.set(name, index);
    return index;
  }
}

function fits(
  loose: Int32Array[][],
  overlapping: Int32Array[][] | undefined,
  row: number,
  match: number,
): boolean {
  return (
    loose.every(([own, other]) => other[match] === UNBOUND || other[match] === own[row]) &&
    (overlapping?.some(([, other]) => other[match] !== UNBOUND) ?? true)
  );
}

/** Joins batches with what `source` gives, which is asked for only when first needed. */
export function hashJoiner(
  context: Context,
  source: () => Stream,
): (input: Solutions, overlap?: readonly Variable[]) => AsyncGenerator<Solutions> {
  let hashed: HashedSolutions | undefined;
  return async function* (input, overlap) {
    // At the start of a query there is nothing to join with, and the source can stream.
    if (!hashed && !overlap && isUnit(input)) return yield* source();
    hashed ??= await HashedSolutions.of(context, source());
    yield* hashed.join(input, overlap);
  };
}

/** Makes an operator of one that must be run on its own, whose solutions bind `variables`. */
export function hashJoin(context: Context, source: Operator, variables: Iterable<Variable>): Operator {
  const join = hashJoiner(context, () => source.run([UNIT]));
  let hasJoined = false;
  const joined = operator(context, 'hash join', {
    children: [source],
    async *run(input) {
      for await (const solutions of input) {
        hasJoined ||= !isUnit(solutions);
        yield* join(solutions);
      }
    },
    async fanout(sample) {
      const size = await source.fanout(UNIT);
      return [...variables].some((variable) => sample.columns.has(variable)) ? Math.min(1, size) : size;
    },
  });
  return { ...joined, explain: () => (hasJoined ? joined : source).explain() };
}
