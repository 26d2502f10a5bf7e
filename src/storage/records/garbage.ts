import { openJson, sealJson } from './checksum.js';
import type { Head } from './head.js';

/** The pages that a checkpoint stopped using. They can go once no reader is left on an earlier one. */
export interface Garbage {
  readonly pages: readonly number[];
  /** After a compaction or a restore: every page numbered lower than this. Otherwise zero. */
  readonly below: number;
  /** The checkpoint's own head, for a follower that has yet to pass it when a later one takes its place. */
  readonly head: Head;
}

export function sealGarbage(generation: number, garbage: Garbage): Uint8Array {
  return sealJson(generation, garbage);
}

export function openGarbage(generation: number, record: unknown): Garbage {
  return openJson<Garbage>(generation, record, `the garbage list ${generation}`);
}
