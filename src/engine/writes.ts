/** The operations that add and remove quads. Each returns how many it changed. */
import { insertBatch, removeBatch, removeRows } from '../dataset/change-rows.js';
import { matchRows, rowsNotMatching } from '../dataset/match.js';
import { mergeChanges } from '../dataset/merge-changes.js';
import type { Pattern } from '../dataset/pattern.js';
import { planPattern } from '../dataset/plan.js';
import type { Piece } from '../rpc/protocol.js';
import type { Draft, Tuning } from '../storage/index.js';
import { type Batch, QuadBatcher } from '../terms/batch.js';
import type { Call } from './call.js';

/** A write of more quads gains little from sharing a pass with its neighbours. */
const MAX_MERGED_QUADS = 64;

/** Whether a large write has collected as much as it may hold in memory. */
export function isFull(batcher: QuadBatcher, { chunkQuads, chunkText }: Tuning): boolean {
  return batcher.quadCount >= chunkQuads || batcher.textLength >= chunkText;
}

/** The request brings the first quads along. The rest, if any, are fetched from the client. */
export function change(
  call: Call,
  { action, first }: { action: 'insert' | 'remove'; first: Piece<Batch> },
): Promise<number> {
  const apply = action === 'insert' ? insertBatch : removeBatch;
  if (first.isLast) {
    const { content: batch } = first;
    const size = batch.cells.length / 4;
    const merge = size <= MAX_MERGED_QUADS ? { item: { action, batch }, size, run: mergeChanges } : undefined;
    return call.scope.write(call, true, (draft) => apply(draft, batch), { merge });
  }
  return call.scope.write(call, false, async (draft) => {
    const batcher = new QuadBatcher();
    let count = 0;
    for (let piece = first; ; piece = await call.idleUntil(call.ask('quads', undefined))) {
      batcher.append(piece.content);
      if (piece.isLast || isFull(batcher, draft.tuning)) count += await apply(draft, batcher.take());
      if (piece.isLast) return count;
      await call.task.pace();
    }
  });
}

export function removeMatching(call: Call, { pattern }: { pattern: Pattern }): Promise<number> {
  const work = async (draft: Draft): Promise<number> =>
    removeRows(draft, matchRows(call.matching(draft.tables), await planPattern(draft.tables, pattern)));
  return call.scope.write(call, true, work, { isUnbounded: true });
}

export function retainMatching(
  call: Call,
  { within, pattern }: { within: Pattern; pattern: Pattern },
): Promise<number> {
  const work = (draft: Draft): Promise<number> =>
    removeRows(draft, rowsNotMatching(call.matching(draft.tables), within, pattern));
  return call.scope.write(call, true, work, { isUnbounded: true });
}
