/** Removing a whole document from a container. Like any deletion, it gives way to someone else's edit. */
import { changeRows, removeRows } from '../../dataset/change-rows.js';
import { countRanges } from '../../dataset/index-reads.js';
import { quadsOfGraph } from '../../dataset/quads-of-graph.js';
import { type Draft, leadingRanges } from '../../storage/index.js';
import type { Batch } from '../../terms/batch.js';
import { merge, type Merged, type MergeOptions } from '../merge/merge.js';
import { advance, type Attached, writeAttachment } from './attachment.js';
import { writeConflicts } from './conflicts.js';
import { editsOf, invert } from './edits.js';
import { detach, startOver } from './lifecycle.js';

const countQuads = async ({ tables }: Draft, { graphId }: Attached): Promise<number> =>
  (await countRanges(tables, 'GSPO', leadingRanges([graphId])))[0];

/** The version stays, so that a push which is under way is still recorded. */
export async function beginRemoval(draft: Draft, attached: Attached): Promise<void> {
  await removeRows(draft, [(await quadsOfGraph(draft.tables, attached.graphId)).cells]);
  await writeAttachment(draft, attached.graph, { ...attached, removal: 'pending' });
}

/** Says what becomes of the removal: a write to the graph has cancelled it, and an edit on the server undoes it. */
export async function mergeIntoRemoved(
  draft: Draft,
  attached: Attached,
  server: Batch,
  options: MergeOptions,
): Promise<Merged & Pick<Attached, 'removal'>> {
  if ((await countQuads(draft, attached)) > 0) return merge(draft, attached, server, options);
  const decide: MergeOptions['decide'] = (conflicts) => conflicts.map(() => 'both');
  const merged = await merge(draft, attached, server, { ...options, decide });
  if (merged.added === 0) return { ...merged, removal: 'pending' };
  await changeRows(draft, invert(await editsOf(draft.tables, attached.graphId)));
  await writeConflicts(draft, attached.graph, []);
  return { ...merged, added: await countQuads(draft, attached), conflicts: 0, removal: 'undone' };
}

/** The server no longer has the document. What has been written to the graph since is a new one. */
export async function endRemoval(draft: Draft, attached: Attached): Promise<'gone' | 'anew'> {
  if ((await countQuads(draft, attached)) === 0) return detach(draft, attached, false).then(() => 'gone');
  return startOver(draft, { ...attached, resource: 'deleted' }).then(() => 'anew');
}

export async function acceptUndoneRemoval(draft: Draft, attached: Attached): Promise<void> {
  await advance(draft, attached, { removal: undefined });
}
