/** The three-way merge of a server's graph into its attached copy. */
import { changeRows } from '../../dataset/change-rows.js';
import { quadsOfGraph } from '../../dataset/index-reads.js';
import {
  applyDelta,
  difference,
  distinct,
  type Draft,
  intern,
  intersection,
  isEmptyDelta,
  Tuples,
} from '../../storage/index.js';
import type { Batch } from '../../terms/batch.js';
import { type EncodedTerm, encodeTriple, isTripleTerm, partsOfTriple } from '../../terms/encoded-term.js';
import { type Attached, type Outbox, readOutbox, writeOutbox } from '../replica/attachment.js';
import {
  type EncodedConflict,
  isSamePlace,
  setValues,
  standingConflicts,
  writeConflicts,
} from '../replica/conflicts.js';
import { between, editsOf, invert, setEdits, setRecording } from '../replica/edits.js';
import { blankNodesIn, hasBlankNode, readBlankTriples, type EncodedTriple } from '../replica/triples.js';
import { correctBase } from './base.js';
import { findConflicts } from './find-conflicts.js';
import { matchBlankNodes } from './match-blank-nodes.js';

/** For each conflict the values that it is to have, or undefined to keep both sides' changes and list it. */
export type Decide = (
  conflicts: readonly EncodedConflict[],
) => readonly (readonly EncodedTerm[] | undefined)[];

export interface Merged {
  readonly added: number;
  readonly removed: number;
  readonly conflicts: number;
  /** Whether the server showed all of a push whose outcome was not known. */
  readonly confirmsPush: boolean;
}

/** Makes `server` the graph's base, and keeps the local edits on top of it. The batch's graph column is ignored. */
export async function merge(
  draft: Draft,
  attached: Attached,
  server: Batch,
  decide: Decide,
): Promise<Merged> {
  const { graph, graphId } = attached;
  const outbox = await readOutbox(draft.tables, graph);
  const local = await quadsOfGraph(draft.tables, graphId);
  const knownBase = applyDelta(local, invert(await editsOf(draft.tables, graphId)));
  const remote = await internGraph(
    draft,
    await withOwnLabels(draft, server, knownBase, local, outbox),
    graphId,
  );
  const { base, confirmsPush } = await correctBase(
    draft.tables,
    { base: knownBase, local, remote },
    outbox,
    graphId,
  );

  const [ours, theirs] = [between(base, local), between(base, remote)];
  const conflicts = await findConflicts(draft.tables, { base, local, remote }, ours, theirs);
  const decisions = decide(conflicts);
  const change = { added: difference(theirs.added, local), removed: intersection(theirs.removed, local) };

  if (!isEmptyDelta(change)) {
    // What comes from the server is no edit.
    await setRecording(draft, graphId, false);
    await changeRows(draft, change);
    await setRecording(draft, graphId, true);
  }
  await setEdits(draft, graphId, {
    added: difference(ours.added, remote),
    removed: intersection(ours.removed, remote),
  });
  await writeOutbox(draft, graph, undefined);

  for (const [at, values] of decisions.entries())
    if (values) await setValues(draft, attached, conflicts[at], values);
  const earlier = (await standingConflicts(draft.tables, attached)).filter(
    (old) => !conflicts.some((fresh) => isSamePlace(old, fresh)),
  );
  await writeConflicts(draft, graph, [...earlier, ...conflicts.filter((_, at) => !decisions[at])]);

  const net = decisions.some(Boolean) ? between(local, await quadsOfGraph(draft.tables, graphId)) : change;
  return { added: net.added.length, removed: net.removed.length, conflicts: conflicts.length, confirmsPush };
}

/** The server's graph with the store's labels for the blank nodes that both have. */
async function withOwnLabels(
  draft: Draft,
  server: Batch,
  base: Tuples,
  local: Tuples,
  outbox: Outbox | undefined,
): Promise<Batch> {
  const { terms, cells } = server;
  const isBlank = terms.map((term) => blankNodesIn(term).length > 0);
  if (!isBlank.includes(true) || (base.length + local.length === 0 && !outbox)) return server;
  const incoming = new Map<string, EncodedTriple>();
  for (let at = 0; at < cells.length; at += 4) {
    const [s, p, o] = [cells[at], cells[at + 1], cells[at + 2]];
    if (isBlank[s] || isBlank[o]) incoming.set(`${s} ${p} ${o}`, [terms[s], terms[p], terms[o]]);
  }

  const before = await readBlankTriples(draft.tables, base);
  const sent = outbox?.added.filter(hasBlankNode) ?? [];
  const unsent = new Set(outbox?.removed.map((triple) => triple.join(' ')));
  const after = outbox ? [...before.filter((triple) => !unsent.has(triple.join(' '))), ...sent] : before;
  const now = local === base ? before : await readBlankTriples(draft.tables, local);
  const labels = await matchBlankNodes([...incoming.values()], { before, after, now }, draft.task);

  const relabel = (term: EncodedTerm): EncodedTerm => {
    if (!isTripleTerm(term)) return labels.get(term) ?? term;
    const [subject, predicate, object] = partsOfTriple(term);
    return encodeTriple(relabel(subject), predicate, relabel(object));
  };
  return { terms: terms.map((term, at) => (isBlank[at] ? relabel(term) : term)), cells };
}

async function internGraph(draft: Draft, { terms, cells }: Batch, graphId: number): Promise<Tuples> {
  const ids = await intern(draft, terms);
  const rows = new Int32Array(cells.length);
  for (let at = 0; at < cells.length; at++) rows[at] = at % 4 === 3 ? graphId : ids[cells[at]];
  await draft.task.pace();
  return distinct(new Tuples(rows).sorted());
}
