/** The engine's side of sync: what the store keeps of attached graphs. The client talks to the servers. */
import type { Call } from '../engine/call.js';
import type { DerivedTables } from '../engine/features.js';
import type { Format } from '../formats/format.js';
import { type Draft, readBatch, type Tables } from '../storage/index.js';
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
import { standingConflicts } from './replica/conflicts.js';
import type { Choice, ShownConflict } from './shown-conflict.js';
import {
  admitMembers,
  attachContainer,
  type ContainerFacts,
  type ContainerHandle,
  type ContainerState,
  detachContainer,
  dropMembers,
  readContainer,
  type Standing,
  standingOf,
} from './replica/containers.js';
import { editsOf, recordEdits } from './replica/edits.js';
import { attach, detach, evict, markUsed, startOver } from './replica/lifecycle.js';
import { describe, loadEndpoint, loadFormats, pull } from './replica/pull.js';
import { beginPush, endPush, type PushOutcome, type PushRequest } from './replica/push.js';
import { reject, type Rejection, standingRejections, unitsToSend } from './replica/rejections.js';
import { acceptUndoneRemoval, beginRemoval, endRemoval } from './replica/removal.js';
import { resolveConflict } from './replica/resolve.js';
import { summarize, summarizeAll, type Summary } from './replica/summary.js';
import type { TripleEdits } from './replica/triples.js';
import { checkEdits } from './replica/verify.js';

function look<T>(
  call: Call,
  handle: Handle,
  work: (tables: Tables, attached: Attached) => Promise<T>,
): Promise<T> {
  return call.read(async (tables) => work(tables, await openAttachment(tables, handle)));
}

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
  describe,

  remoteSummary: (call: Call, handle: Handle): Promise<Summary> => look(call, handle, summarize),

  listRemotes: (call: Call): Promise<Summary[]> => call.read((tables) => summarizeAll(tables)),

  pendingEdits: (call: Call, handle: Handle): Promise<{ added: Batch; removed: Batch }> =>
    look(call, handle, async (tables, { graphId }) => {
      const { added, removed } = await editsOf(tables, graphId);
      return { added: await readBatch(tables, added.cells), removed: await readBatch(tables, removed.cells) };
    }),

  listConflicts: (call: Call, handle: Handle): Promise<ShownConflict[]> =>
    look(call, handle, standingConflicts),

  listRejections: (call: Call, handle: Handle): Promise<Rejection[]> =>
    look(call, handle, standingRejections),

  unitsToSend: (
    call: Call,
    request: Handle & Pick<PushRequest, 'only'> & { keepsNewWhole: boolean },
  ): Promise<TripleEdits[]> =>
    look(call, request, (tables, attached) =>
      unitsToSend(tables, attached, request.only, request.keepsNewWhole),
    ),

  readContainer: (call: Call, handle: ContainerHandle): Promise<ContainerState> =>
    call.read((tables) => readContainer({ tables, task: call.task }, handle)),

  containerStanding: (
    call: Call,
    request: ContainerHandle & { resting: readonly string[] },
  ): Promise<Standing> =>
    call.read(async (tables) =>
      standingOf(await readContainer({ tables, task: call.task }, request), request.resting),
    ),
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

  resolveConflict: (
    call: Call,
    request: Handle & { conflict: ShownConflict; choice: Choice },
  ): Promise<void> =>
    change(call, request, (draft, attached) =>
      resolveConflict(draft, attached, request.conflict, request.choice),
    ),

  markDeleted: (call: Call, handle: Handle): Promise<unknown> =>
    change(call, handle, (draft, attached) =>
      advance(draft, attached, { resource: 'deleted', validators: {} }),
    ),

  recreateRemote: (call: Call, handle: Handle): Promise<void> => change(call, handle, startOver),

  beginPush: (call: Call, request: Handle & PushRequest & { format: Format }): ReturnType<typeof beginPush> =>
    change(call, request, (draft, attached) =>
      beginPush(draft, attached, request, async () =>
        (await loadFormats(call)).createWriter(call, { format: request.format }),
      ),
    ),

  rejectEdits: (call: Call, request: Handle & { rejection: Rejection }): Promise<void> =>
    change(call, request, (draft, attached) => reject(draft, attached, request.rejection)),

  endPush: (call: Call, request: Handle & { outcome: PushOutcome }): Promise<unknown> =>
    change(call, request, (draft, attached) => endPush(draft, attached, request.outcome)),

  detachRemote: (call: Call, request: Handle & { removesQuads: boolean }): Promise<void> =>
    change(call, request, (draft, attached) => detach(draft, attached, request.removesQuads)),

  evictRemotes: (
    call: Call,
    { maxGraphs, maxQuads }: { maxGraphs: number; maxQuads: number },
  ): Promise<EncodedTerm[]> => call.scope.write(call, true, (draft) => evict(draft, maxGraphs, maxQuads)),

  attachContainer: (
    call: Call,
    { url, preferences }: { url: string; preferences: Preferences },
  ): Promise<Standing & { id: string }> =>
    call.scope.write(call, true, async (draft) => {
      const id = await attachContainer(draft, url, preferences);
      return { ...standingOf(await readContainer(draft, { url, id })), id };
    }),

  admitMembers: (
    call: Call,
    request: ContainerHandle & { listed?: readonly string[]; facts?: ContainerFacts },
  ): Promise<ContainerState> =>
    call.scope.write(call, true, (draft) => admitMembers(draft, request, request.listed, request.facts)),

  dropMembers: (call: Call, request: ContainerHandle & { graphs: readonly EncodedTerm[] }): Promise<number> =>
    call.scope.write(call, true, (draft) => dropMembers(draft, request, request.graphs), { kind: 'pull' }),

  detachContainer: (call: Call, request: ContainerHandle & { removesQuads: boolean }): Promise<void> =>
    call.scope.write(call, true, (draft) => detachContainer(draft, request, request.removesQuads)),

  beginRemoval: (call: Call, handle: Handle): Promise<void> => change(call, handle, beginRemoval),

  endRemoval: (call: Call, handle: Handle): ReturnType<typeof endRemoval> => change(call, handle, endRemoval),

  acceptUndoneRemoval: (call: Call, handle: Handle): Promise<void> =>
    change(call, handle, acceptUndoneRemoval),
};

export const derivedTables: DerivedTables = { maintain: recordEdits, check: checkEdits };
