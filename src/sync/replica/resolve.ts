import { changeRows } from '../../dataset/change-rows.js';
import { quadsOfGraph } from '../../dataset/index-reads.js';
import { type Draft, lookUp } from '../../storage/index.js';
import { randomLabel } from '../../terms/random-label.js';
import { applyResolution } from '../merge/resolve.js';
import { Resources, separateCells } from '../merge/resources.js';
import { internTriples, workingSetOf } from '../merge/working-set.js';
import type { Attached } from './attachment.js';
import { standingConflicts, writeConflicts } from './conflicts.js';
import { type Choice, keyOfConflict, type ShownConflict } from '../shown-conflict.js';
import { between } from './edits.js';
import { blankNodeMaker, filterRows, readTriples } from './triples.js';

/** Resolves a listed conflict, as an ordinary local edit. One that is not listed changes nothing. */
export async function resolveConflict(
  draft: Draft,
  attached: Attached,
  shown: ShownConflict,
  choice: Choice,
): Promise<void> {
  const { graph, graphId } = attached;
  const standing = await standingConflicts(draft.tables, attached);
  const conflict = standing.find((other) => keyOfConflict(other) === keyOfConflict(shown));
  if (!conflict) return;
  await writeConflicts(
    draft,
    graph,
    standing.filter((other) => other !== conflict),
  );
  if (choice === 'both') return;

  const local = await quadsOfGraph(draft.tables, graphId);
  const [subject] = await lookUp(draft.tables, [conflict.subject]);
  const partOf = await workingSetOf(
    draft.tables,
    [local],
    [filterRows(local, (cells, at) => cells[at] === subject)],
  );
  const before = partOf(local);
  const resources = new Resources(await readTriples(draft.tables, before));
  applyResolution(resources, conflict, choice);
  separateCells(resources, blankNodeMaker(randomLabel()));
  const after = await internTriples(draft, resources.triples(), graphId);
  await changeRows(draft, { added: between(local, after).added, removed: between(before, after).removed });
}
