/** Attaching, detaching and evicting. */
import { removeRows } from '../../dataset/change-rows.js';
import { quadsOfGraph } from '../../dataset/quads-of-graph.js';
import { SixfoldError } from '../../errors/error.js';
import { type Draft, emptyDelta, intern, readSetting, TUPLES, writeSetting } from '../../storage/index.js';
import type { EncodedTerm } from '../../terms/encoded-term.js';
import { randomLabel } from '../../terms/random-label.js';
import {
  advance,
  type Attached,
  type Attachment,
  findAttachment,
  graphText,
  type Preferences,
  type Target,
  writeAttachment,
  writeOutbox,
} from './attachment.js';
import { writeConflicts } from './conflicts.js';
import { forgetBase, setEdits, setRecording } from './edits.js';
import { writeRejections } from './rejections.js';
import { summarizeAll } from './summary.js';

/** Attaches a graph, or resumes its attachment. What a new one holds already is pending. Returns the id. */
export async function attach(
  draft: Draft,
  graph: EncodedTerm,
  target: Target,
  preferences: Preferences,
  container?: string,
): Promise<string> {
  const known = await findAttachment(draft.tables, graph);
  if (known && JSON.stringify(known.target) !== JSON.stringify(target)) {
    throw new SixfoldError(
      'INVALID_ARGUMENT',
      `${graphText(graph)} is attached to another resource. Detach it first.`,
    );
  }
  const attachment: Attachment = {
    target,
    id: randomLabel(),
    version: randomLabel(),
    resource: 'unknown',
    validators: {},
    lastUse: -1,
    ...known,
    preferences,
    container: container ?? known?.container,
  };
  await writeAttachment(draft, graph, attachment);
  if (!known) {
    const [graphId] = await intern(draft, [graph]);
    await setRecording(draft, graphId, true);
    await forgetBase(draft, graphId);
  }
  if (container === undefined) await markUsed(draft, graph, attachment);
  return attachment.id;
}

/** Writes nothing if it is the most recently used already. */
export async function markUsed(draft: Draft, graph: EncodedTerm, attachment: Attachment): Promise<void> {
  const latest = (await readSetting<number>(draft.tables, 'remoteUses')) ?? 0;
  if (attachment.lastUse === latest) return;
  await writeSetting(draft, 'remoteUses', latest + 1);
  await writeAttachment(draft, graph, { ...attachment, lastUse: latest + 1 });
}

/** After the server has deleted the resource: makes the whole graph pending, so that the next push creates it again. */
export async function startOver(draft: Draft, attached: Attached): Promise<void> {
  if (attached.resource !== 'deleted') {
    throw new SixfoldError(
      'INVALID_ARGUMENT',
      'Only a resource that was deleted on the server can be recreated.',
    );
  }
  await forgetBase(draft, attached.graphId);
  await writeOutbox(draft, attached.graph, undefined);
  await advance(draft, attached, { resource: 'absent', validators: {}, removal: undefined });
}

export async function detach(
  draft: Draft,
  { graph, graphId }: Attached,
  removesQuads: boolean,
): Promise<void> {
  await setRecording(draft, graphId, false);
  await setEdits(draft, graphId, emptyDelta(TUPLES));
  await writeOutbox(draft, graph, undefined);
  await writeConflicts(draft, graph, []);
  await writeRejections(draft, graph, []);
  await writeAttachment(draft, graph, undefined);
  if (removesQuads) await removeRows(draft, [(await quadsOfGraph(draft.tables, graphId)).cells]);
}

/** Removes the least recently used graphs until both limits hold, but none whose server could not give all of it back. */
export async function evict(draft: Draft, maxGraphs: number, maxQuads: number): Promise<EncodedTerm[]> {
  // A container's next pull would bring its members back.
  const all = (await summarizeAll(draft.tables)).filter(({ container }) => container === undefined);
  const evicted: EncodedTerm[] = [];
  let quads = all.reduce((sum, summary) => sum + summary.quads, 0);
  for (const summary of all) {
    if (all.length - evicted.length <= maxGraphs && quads <= maxQuads) break;
    if (summary.pending > 0 || summary.conflicts > 0 || summary.hasOutbox || summary.resource === 'deleted')
      continue;
    await detach(draft, summary, true);
    evicted.push(summary.graph);
    quads -= summary.quads;
    await draft.task.pace();
  }
  return evicted;
}
