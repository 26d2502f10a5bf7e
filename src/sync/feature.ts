/** The engine's side of sync: what the store keeps of attached graphs. The client talks to the servers. */
import type { Call } from '../engine/call.js';
import type { DerivedTables } from '../engine/features.js';
import type { Format } from '../formats/format.js';
import { type Draft, readBatch } from '../storage/index.js';
import type { Batch } from '../terms/batch.js';
import type { EncodedTerm } from '../terms/encoded-term.js';
import {
  advance,
  type Attached,
  type Handle,
  openAttachment,
  type Preferences,
  type Target,
} from './replica/attachment.js';
import {
  type EncodedConflict,
  isSamePlace,
  setValues,
  standingConflicts,
  writeConflicts,
} from './replica/conflicts.js';
import { editsOf, recordEdits } from './replica/edits.js';
import {
  attach,
  detach,
  evict,
  markUsed,
  startOver,
  summarize,
  summarizeAll,
  type Summary,
} from './replica/lifecycle.js';
import { loadEndpoint, loadFormats, pull } from './replica/pull.js';
import { beginPush, endPush, type Push, type PushOutcome, type PushStrategy } from './replica/push.js';
import { checkEdits } from './replica/verify.js';

function change<T>(
  call: Call,
  handle: Handle,
  work: (draft: Draft, attached: Attached) => Promise<T>,
): Promise<T> {
  return call.scope.write(call, true, async (draft) =>
    work(draft, await openAttachment(draft.tables, handle)),
  );
}

export const reads = {
  remoteSummary: (call: Call, handle: Handle): Promise<Summary> =>
    call.read(async (tables) => summarize(tables, await openAttachment(tables, handle))),

  listRemotes: (call: Call): Promise<Summary[]> => call.read(summarizeAll),

  pendingEdits: (call: Call, handle: Handle): Promise<{ added: Batch; removed: Batch }> =>
    call.read(async (tables) => {
      const { added, removed } = await editsOf(tables, (await openAttachment(tables, handle)).graphId);
      return { added: await readBatch(tables, added.cells), removed: await readBatch(tables, removed.cells) };
    }),

  listConflicts: (call: Call, handle: Handle): Promise<EncodedConflict[]> =>
    call.read(async (tables) => standingConflicts(tables, await openAttachment(tables, handle))),
};

export const writes = {
  pull,

  async attachRemote(
    call: Call,
    { graph, target, preferences }: { graph: EncodedTerm; target: Target; preferences: Preferences },
  ): Promise<Summary> {
    if (target.query !== undefined) (await loadEndpoint(call)).parseSlice(target.query);
    return call.scope.write(call, true, async (draft) => {
      const id = await attach(draft, graph, target, preferences);
      return summarize(draft.tables, await openAttachment(draft.tables, { graph, id }));
    });
  },

  /** Under the write lock, so that it is never behind another tab's commit. */
  beginRound: (call: Call, { isUse, ...handle }: Handle & { isUse: boolean }): Promise<Summary> =>
    change(call, handle, async (draft, attached) => {
      if (isUse) await markUsed(draft, handle.graph, attached);
      return summarize(draft.tables, attached);
    }),

  /** Without `values`, those that the graph has stay. */
  resolveConflict: (
    call: Call,
    request: Handle & { subject: EncodedTerm; predicate: EncodedTerm; values?: readonly EncodedTerm[] },
  ): Promise<void> =>
    change(call, request, async (draft, attached) => {
      const others = (await standingConflicts(draft.tables, attached)).filter(
        (conflict) => !isSamePlace(conflict, request),
      );
      if (request.values) await setValues(draft, attached, request, request.values);
      await writeConflicts(draft, request.graph, others);
    }),

  markDeleted: (call: Call, handle: Handle): Promise<unknown> =>
    change(call, handle, (draft, attached) =>
      advance(draft, attached, { resource: 'deleted', validators: {} }),
    ),

  recreateRemote: (call: Call, handle: Handle): Promise<void> => change(call, handle, startOver),

  beginPush: (
    call: Call,
    request: Handle & { strategies: readonly PushStrategy[]; format: Format },
  ): Promise<Push | undefined> =>
    change(call, request, (draft, attached) =>
      beginPush(draft, attached, request.strategies, async () =>
        (await loadFormats(call)).createWriter(call, { format: request.format }),
      ),
    ),

  endPush: (call: Call, request: Handle & { outcome: PushOutcome }): Promise<unknown> =>
    change(call, request, (draft, attached) => endPush(draft, attached, request.outcome)),

  detachRemote: (call: Call, request: Handle & { removesQuads: boolean }): Promise<void> =>
    change(call, request, (draft, attached) => detach(draft, attached, request.removesQuads)),

  evictRemotes: (
    call: Call,
    { maxGraphs, maxQuads }: { maxGraphs: number; maxQuads: number },
  ): Promise<EncodedTerm[]> => call.scope.write(call, true, (draft) => evict(draft, maxGraphs, maxQuads)),
};

export const derivedTables: DerivedTables = { maintain: recordEdits, check: checkEdits };
