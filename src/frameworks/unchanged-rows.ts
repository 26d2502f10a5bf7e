import { groupBy } from '../terms/group-by.js';
import { isTerm } from '../terms/objects/factory.js';

/** Deeper than any layout nests, and the end of a cycle in what an app's own source gives. */
const MAX_DEPTH = 32;

/**
 * Replaces each row of a result by the equal one that is on screen, so that a framework can skip it. A subscription to a
 * collection does that by itself, but not one to SPARQL, and none knows the rows of the subscription before it.
 */
export class UnchangedRows {
  private shown: readonly unknown[] | undefined;
  /** The row that is shown for each of the last result. */
  private standIns = new Map<unknown, unknown>();

  keep<T>(result: T): T {
    if (!Array.isArray(result)) return result;
    const { shown, standIns } = this;
    const spare = new Set(shown);
    for (const row of result) spare.delete(standIns.get(row));
    // Only the rows that came or went are compared.
    let byKey: Map<string | undefined, unknown[]> | undefined;
    const equalOf = (row: unknown): unknown =>
      spare.size === 0 ? undefined : (byKey ??= groupByKey(spare)).get(keyOf(row))?.pop();

    const rows = result.map((row: unknown) => standIns.get(row) ?? equalOf(row) ?? row);
    this.standIns = new Map(result.map((row, at) => [row, rows[at]]));
    const isSame = shown?.length === rows.length && rows.every((row, at) => row === shown[at]);
    return (this.shown = isSame ? shown : rows) as T;
  }
}

/** Each group is in reverse, so that `pop` takes equal rows in their order. */
function groupByKey(rows: Iterable<unknown>): Map<string | undefined, unknown[]> {
  return groupBy([...rows].reverse(), (row) => {
    const key = keyOf(row);
    return key === undefined ? [] : [key];
  });
}

export function isSameData(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || Object.is(a, b)) return Object.is(a, b);
  const key = keyOf(a);
  return key !== undefined && key === keyOf(b);
}

/** A text that is the same only for equal data. Undefined for what no read gives, whose content may be hidden. */
function keyOf(value: unknown, depth = 0): string | undefined {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'number') return Object.is(value, -0) ? '-0' : String(value);
  if (typeof value === 'boolean' || value === undefined || value === null) return String(value);
  if (value instanceof Date) return `@${value.getTime()}`;
  const isArray = Array.isArray(value);
  const isData = isArray || isTerm(value) || Object.getPrototypeOf(value) === Object.prototype;
  if (!isData || depth === MAX_DEPTH) return undefined;
  let key = isArray ? '[' : '{';
  for (const [name, part] of Object.entries(value)) {
    const own = keyOf(part, depth + 1);
    if (own === undefined) return undefined;
    key += `${JSON.stringify(name)}:${own},`;
  }
  return `${key}}`;
}
