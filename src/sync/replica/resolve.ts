import { changeRows } from '../../dataset/change-rows.js';
import { seekRows } from '../../dataset/index-reads.js';
import { quadsOfGraph } from '../../dataset/quads-of-graph.js';
import { type Draft, kindOfId, lookUp, NO_ID, Tuples, TUPLES } from '../../storage/index.js';
import { BLANK, isBlankTerm } from '../../terms/encoded-term.js';
import { randomLabel } from '../../terms/random-label.js';
import { RDF_FIRST, RDF_REST } from '../../terms/rdf-terms.js';
import { applyResolution } from '../merge/resolve.js';
import { Resources, separateCells } from '../merge/resources.js';
import { internTriples, workingSetOf } from '../merge/working-set.js';
import type { Attached } from './attachment.js';
import { type EncodedConflict, standingConflicts, writeConflicts } from './conflicts.js';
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

  const [subject, predicate] = await lookUp(draft.tables, [conflict.subject, conflict.predicate]);
  const ofField = [subject, predicate].includes(NO_ID)
    ? TUPLES.empty
    : new Tuples(await seekRows(draft, 'SPOG', [Int32Array.of(subject), Int32Array.of(predicate)], graphId));
  // Most conflicts are about plain values, and need nothing else of the graph.
  const isPlain = isAboutPlainValues(conflict, choice) && filterRows(ofField, hasBlankValue).length === 0;
  const local = isPlain ? ofField : await quadsOfGraph(draft.tables, graphId);
  const ofSubject = filterRows(local, (cells, at) => cells[at] === subject);
  const before = isPlain ? local : (await workingSetOf(draft.tables, [local], [ofSubject]))(local);
  const resources = new Resources(await readTriples(draft.tables, before));
  applyResolution(resources, conflict, choice);
  separateCells(resources, blankNodeMaker(randomLabel()));
  const after = await internTriples(draft, resources.triples(), graphId);
  await changeRows(draft, { added: between(local, after).added, removed: between(before, after).removed });
}

const hasBlankValue = (cells: Int32Array, at: number): boolean => kindOfId(cells[at + 2]) === BLANK;

function isAboutPlainValues(
  { predicate, base, local, remote, isList, deleted }: EncodedConflict,
  choice: Choice,
): boolean {
  if (isList || deleted || predicate === RDF_FIRST || predicate === RDF_REST) return false;
  return ![base, local, remote, typeof choice === 'string' ? [] : choice].flat().some(isBlankTerm);
}
