import { hasCode } from '../../errors/error.js';
import type { PageWrites } from '../idb/checkpoints.js';
import type { CommitWrites } from '../idb/commit-writes.js';
import type { Quota } from './quota.js';

/** Into how many parts a refused removal cuts a full batch. */
const PARTS_OF_A_BATCH = 16;

/** The same writes, each of which is run again if the quota refused it and some space could be freed. */
export function withQuotaRecovery(
  writes: CommitWrites,
  quota: Quota,
  isRemoval: () => boolean,
  batchBytes: number,
): CommitWrites {
  const fit = <T>(write: () => Promise<T>): Promise<T> => quota.fit(isRemoval, write);

  /**
   * A browser may count a transaction's bytes twice, as used and as asked for, as Chromium on SQLite does. So a
   * removal goes in small parts, to get at the last of the quota. Other writes leave that to it.
   */
  async function stageRefused(claim: number, batch: PageWrites): Promise<void> {
    const partBytes = isRemoval() ? batchBytes / PARTS_OF_A_BATCH : Infinity;
    for (const part of partsOf(batch, partBytes)) await fit(() => writes.stagePages(claim, part));
  }

  return {
    appendToLog: (entry) => fit(() => writes.appendToLog(entry)),
    claimPages: () => fit(writes.claimPages),
    stagePages: writes.stagePages,

    async stageAgain(claim, batches, error) {
      if (!hasCode(error, 'QUOTA')) throw error;
      for (const batch of batches) await stageRefused(claim, batch);
    },

    async commitCheckpoint(checkpoint) {
      if (!isRemoval()) return fit(() => writes.commitCheckpoint(checkpoint));
      try {
        await writes.commitCheckpoint(checkpoint);
      } catch (error) {
        if (!hasCode(error, 'QUOTA')) throw error;
        await stageRefused(checkpoint.claim, checkpoint.lastWrites);
        await fit(() => writes.commitCheckpoint({ ...checkpoint, lastWrites: new Map() }));
      }
    },
  };
}

function* partsOf(writes: PageWrites, partBytes: number): Generator<PageWrites> {
  let part = new Map<number, Uint8Array | undefined>();
  let bytes = 0;
  for (const [page, record] of writes) {
    part.set(page, record);
    bytes += record?.length ?? 0;
    if (bytes < partBytes) continue;
    yield part;
    part = new Map();
    bytes = 0;
  }
  if (part.size > 0) yield part;
}
