/** A goal says which quads are wanted: for each position a sorted list of ids, or undefined for any. */
import type { SeekLists } from '../dataset/seeks.js';

export type Goal = SeekLists;

export const ANY_QUAD: Goal = [undefined, undefined, undefined, undefined];

/** Takes one quad. The same quad may come again. */
export type Emit = (subject: number, predicate: number, object: number, graph: number) => void;

/** Gives the quads of some set that meet a goal. */
export type ReadQuads = (goal: Goal, emit: Emit) => Promise<void>;

export function sortedIds(ids: ArrayLike<number>): Int32Array {
  return new Int32Array(ids).sort();
}

export function allows(ids: Int32Array | undefined, id: number): boolean {
  if (!ids) return true;
  let low = 0;
  for (let high = ids.length; low < high;) {
    const middle = (low + high) >> 1;
    if (ids[middle] < id) low = middle + 1;
    else high = middle;
  }
  return low < ids.length && ids[low] === id;
}

export function emitRows(rows: Int32Array, [subjects, predicates, objects, graphs]: Goal, emit: Emit): void {
  for (let at = 0; at < rows.length; at += 4) {
    if (
      allows(predicates, rows[at + 1]) &&
      allows(subjects, rows[at]) &&
      allows(objects, rows[at + 2]) &&
      allows(graphs, rows[at + 3])
    )
      emit(rows[at], rows[at + 1], rows[at + 2], rows[at + 3]);
  }
}
