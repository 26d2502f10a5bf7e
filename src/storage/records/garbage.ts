import { openJson, sealJson } from './checksum.js';

/** The pages that a checkpoint stopped using. They can go once no reader is left on an earlier one. */
export interface Garbage {
  readonly pages: readonly number[];
  /** After a compaction: every page numbered lower than this. Otherwise zero. */
  readonly below: number;
}

export function sealGarbage(generation: number, garbage: Garbage): Uint8Array {
  return sealJson(generation, garbage);
}

export function openGarbage(generation: number, record: unknown): Garbage {
  return openJson<Garbage>(generation, record, `the garbage list ${generation}`);
}
