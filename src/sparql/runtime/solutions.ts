/** Solutions in batches, a column of ids for each variable. Batches and their columns are never changed. */
import type { Variable } from '../algebra.js';

/** In a column, a solution that does not bind the variable. A variable without a column is unbound throughout. */
export const UNBOUND = -1;

/** About how many solutions operators put in a batch. Their first batches are smaller, in case few are wanted. */
export const BATCH_ROWS = 4096;
export const FIRST_BATCH_ROWS = 256;

/** Each operator of a long chain holds a batch, so one with many columns has fewer rows. */
const BATCH_CELLS = 16 * BATCH_ROWS;

export function batchRowsFor(columnCount: number): number {
  return Math.min(BATCH_ROWS, Math.ceil(BATCH_CELLS / columnCount));
}

export interface Solutions {
  readonly length: number;
  readonly columns: ReadonlyMap<Variable, Int32Array>;
}

/** A result for each solution: `results[places[row]]`. Solutions with the same terms may share one. */
export interface Evaluated<T> {
  readonly results: readonly T[];
  readonly places: Int32Array;
}

export type Stream = AsyncIterable<Solutions> | Iterable<Solutions>;

/** The one solution that binds nothing, which joins with anything to give just that. */
export const UNIT: Solutions = { length: 1, columns: new Map() };

export function isUnit({ length, columns }: Solutions): boolean {
  return length === 1 && columns.size === 0;
}

export function columnOf({ length, columns }: Solutions, variable: Variable): Int32Array {
  return columns.get(variable) ?? new Int32Array(length).fill(UNBOUND);
}

export function bindsEverywhere({ columns }: Solutions, variable: Variable): boolean {
  return columns.get(variable)?.includes(UNBOUND) === false;
}

export function bytesOf({ length, columns }: Solutions): number {
  return 4 * length * Math.max(1, columns.size);
}

export function pick(column: Int32Array, rows: ArrayLike<number>): Int32Array {
  const picked = new Int32Array(rows.length);
  for (let at = 0; at < rows.length; at++) picked[at] = column[rows[at]];
  return picked;
}

/** The solutions at these places, in this order. The new map is the caller's to add to. */
export function gather(
  solutions: Solutions,
  rows: ArrayLike<number>,
): { length: number; columns: Map<Variable, Int32Array> } {
  const columns = new Map<Variable, Int32Array>();
  for (const [variable, column] of solutions.columns) columns.set(variable, pick(column, rows));
  return { length: rows.length, columns };
}

export function keep(solutions: Solutions, accepts: (row: number) => boolean): Solutions {
  const rows: number[] = [];
  for (let row = 0; row < solutions.length; row++) if (accepts(row)) rows.push(row);
  return rows.length === solutions.length ? solutions : gather(solutions, rows);
}

export function sliceOf(solutions: Solutions, from: number, to: number): Solutions {
  const end = Math.min(to, solutions.length);
  const columns = new Map(
    [...solutions.columns].map(([variable, column]) => [variable, column.subarray(from, end)]),
  );
  return { length: Math.max(0, end - from), columns };
}

export function* inSlices(solutions: Solutions): Generator<Solutions> {
  for (let from = 0; from < solutions.length; from += BATCH_ROWS)
    yield sliceOf(solutions, from, from + BATCH_ROWS);
}

/** Sets a column, or with undefined drops it. */
export function withColumn(
  solutions: Solutions,
  variable: Variable,
  column: Int32Array | undefined,
): Solutions {
  const columns = new Map(solutions.columns);
  if (column) columns.set(variable, column);
  else columns.delete(variable);
  return { length: solutions.length, columns };
}

export function project(solutions: Solutions, variables: Iterable<Variable>): Solutions {
  const columns = new Map<Variable, Int32Array>();
  for (const variable of variables) {
    const column = solutions.columns.get(variable);
    if (column) columns.set(variable, column);
  }
  return { length: solutions.length, columns };
}

/** Binds a variable to `ids`, and drops the solutions in which it has another value already. */
export function unify(solutions: Solutions, variable: Variable, ids: Int32Array): Solutions {
  const own = solutions.columns.get(variable);
  if (!own) return withColumn(solutions, variable, ids);
  const merged = own.map((id, row) => (id === UNBOUND ? ids[row] : id));
  return keep(
    withColumn(solutions, variable, merged),
    (row) => ids[row] === UNBOUND || ids[row] === merged[row],
  );
}

export function concat(batches: readonly Solutions[]): Solutions {
  if (batches.length === 1) return batches[0];
  const length = batches.reduce((sum, batch) => sum + batch.length, 0);
  const columns = new Map<Variable, Int32Array>();
  let start = 0;
  for (const batch of batches) {
    for (const [variable, column] of batch.columns) {
      if (!columns.has(variable)) columns.set(variable, new Int32Array(length).fill(UNBOUND));
      columns.get(variable)!.set(column, start);
    }
    start += batch.length;
  }
  return { length, columns };
}

/** Splits a batch into parts in which each of the variables is bound in every solution, or has no column. */
export function byBoundness(solutions: Solutions, variables: Iterable<Variable>): Solutions[] {
  let parts = [solutions];
  for (const variable of variables) {
    if (!solutions.columns.get(variable)?.includes(UNBOUND)) continue;
    parts = parts
      .flatMap((part) => {
        const column = part.columns.get(variable);
        if (!column) return part;
        const unbound = keep(withColumn(part, variable, undefined), (row) => column[row] === UNBOUND);
        return [keep(part, (row) => column[row] !== UNBOUND), unbound];
      })
      .filter(({ length }) => length > 0);
  }
  return parts;
}

/** The ids row by row, in the order of the variables. */
export function toCells(solutions: Solutions, variables: readonly Variable[]): Int32Array {
  const width = variables.length;
  const cells = new Int32Array(solutions.length * width);
  variables.forEach((variable, offset) => {
    const column = columnOf(solutions, variable);
    for (let row = 0; row < column.length; row++) cells[row * width + offset] = column[row];
  });
  return cells;
}
