/**
 * A writer that needs pages first claims a block of page numbers. No block is claimed twice, so a page number
 * means the same content for ever and caches need no invalidation. What an unfinished writer leaves is one range.
 */
import { openJson, sealJson } from './checksum.js';

export const CLAIM_KEY = 'claim';
export const PAGES_PER_CLAIM = 2 ** 24;

/** The latest claim. */
export interface Claim {
  readonly number: number;
  /** True until its pages are committed or deleted. */
  readonly open: boolean;
}

export const NO_CLAIM: Claim = { number: 0, open: false };

export function firstPageOf(claim: number): number {
  return claim * PAGES_PER_CLAIM;
}

export function sealClaim(claim: Claim): Uint8Array {
  return sealJson(1, claim);
}

export function openClaim(record: unknown): Claim {
  return openJson<Claim>(1, record, 'the page claim');
}
