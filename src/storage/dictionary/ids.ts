/**
 * Term ids. The top two of an id's 30 bits are the term's kind, and the rest counts the terms of that kind in order
 * of first use. Thirty bits are what JavaScript engines hold without allocating. An id means something only
 * within one revision: compaction renumbers.
 */
import type { Kind } from '../../terms/encoded-term.js';

export const KIND_SHIFT = 28;
export const SERIAL_MASK = 2 ** KIND_SHIFT - 1;

/** The default graph takes the first id of the IRIs, and has no dictionary entry. */
export const DEFAULT_GRAPH_ID = 0;

/** What a look-up gives for a term that the dictionary lacks. */
export const NO_ID = -1;

/** Above every id. */
export const ID_LIMIT = 4 * 2 ** KIND_SHIFT;

/** For each kind, the serial number that its next new term gets. */
export type NextSerials = readonly number[];

export const FIRST_SERIALS: NextSerials = [1, 0, 0, 0];

export function makeId(kind: number, serial: number): number {
  return (kind << KIND_SHIFT) | serial;
}

export function kindOfId(id: number): Kind {
  return (id >> KIND_SHIFT) as Kind;
}
