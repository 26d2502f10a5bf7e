/**
 * Filler that sets quota aside for removals. Removing data writes before it frees, and a browser refuses every write
 * of a site over its quota. Its estimate of the quota is no guide, so the only way to set some aside is to occupy it.
 */
import { resizeReserve } from '../idb/side-databases.js';

/** Chromium keeps a value of this size in a file of its own, whose space comes back as soon as it is deleted. */
const BLOCK_BYTES = 262_144;
const MAX_BLOCKS = 128;
const SHARE_OF_STORE = 1 / 16;
/** Every removal checkpoints the log, which is as long in a small store as in a large one, and may touch most of its pages. */
const BLOCKS_FOR_THE_LOG = 4;
/** Only what a store holds beyond this counts towards those, or the reserve would be most of a small store's space. */
const SMALL_STORE_BLOCKS = 4;
/** The most that `getRandomValues` fills in one call. */
const RANDOM_BYTES = 65_536;

/** A store of less than a block has no reserve: it is not what fills a site. */
export function reserveBlocks(storedBytes: number): number {
  if (storedBytes < BLOCK_BYTES) return 0;
  const storedBlocks = storedBytes / BLOCK_BYTES;
  const forTheLog = Math.min(Math.floor(storedBlocks) - SMALL_STORE_BLOCKS, BLOCKS_FOR_THE_LOG);
  return Math.min(Math.max(Math.ceil(storedBlocks * SHARE_OF_STORE), forTheLog), MAX_BLOCKS);
}

/** Brings the reserve to this size. If the quota runs out it keeps the blocks that did fit, and rejects. */
export function fillReserve(storeName: string, blocks: number): Promise<void> {
  return resizeReserve(storeName, blocks, incompressibleBlock);
}

function incompressibleBlock(): Uint8Array {
  const block = new Uint8Array(BLOCK_BYTES);
  for (let at = 0; at < BLOCK_BYTES; at += RANDOM_BYTES)
    crypto.getRandomValues(block.subarray(at, at + RANDOM_BYTES));
  return block;
}
