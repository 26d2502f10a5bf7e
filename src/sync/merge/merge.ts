/** The three-way merge of a server's graph into its attached copy. */
import { changeRows } from '../../dataset/change-rows.js';
import { quadsOfGraph } from '../../dataset/quads-of-graph.js';
import {
  applyDelta,
  difference,
  type Draft,
  emptyDelta,
  intersection,
  isEmptyDelta,
  type Tuples,
  TUPLES,
  union,
} from '../../storage/index.js';
import type { Batch } from '../../terms/batch.js';
import type { EncodedTerm } from '../../terms/encoded-term.js';
import { type Attached, type Outbox, readOutbox, writeOutbox } from '../replica/attachment.js';
import { type EncodedConflict, standingConflicts, writeConflicts } from '../replica/conflicts.js';
import type { Choice } from '../shown-conflict.js';
import { between, type Edits, editsOf, invert, setEdits, setRecording } from '../replica/edits.js';
import {
  blankNodesIn,
  type EncodedTriple,
  readBlankTriples,
  readTriples,
  relabelled,
} from '../replica/triples.js';
import { arrivalOf, type Knowledge } from './base.js';
import { separateDoubtful } from './doubts.js';
import { adoptForms } from './lexical-forms.js';
import { matchBlankNodes } from './match-blank-nodes.js';
import { applyResolution } from './resolve.js';
import { Resources, separateCells } from './resources.js';
import { mergeResources } from './three-way.js';
import { internBatch, internEdits, internTriples, workingSetOf } from './working-set.js';

export interface MergeOptions {
  readonly decide: (conflicts: readonly EncodedConflict[]) => readonly Choice[];
  readonly knowledgeOf: (outbox: Outbox) => Knowledge;
  /** Makes blank nodes. A merge that is run again must get the same ones, so that it meets the same conflicts. */
  readonly newLabel: () => EncodedTerm;
}

export interface Merged {
  readonly added: number;
  readonly removed: number;
  readonly conflicts: number;
  /** Whether the server's graph is another than the base. */
  readonly isNews: boolean;
  /**
   * What the server showed of a push whose outcome was not known. `alone`: it had lost the resource, and the push has
   * created one that has nothing else.
   */
  readonly push?: 'shown' | 'missing' | 'alone';
}

/** The rows of a graph's versions. `sent` is the base with an unconfirmed push. */
type Rows = Record<'base' | 'sent' | 'local' | 'remote', Tuples>;

interface Outcome extends Pick<Merged, 'push'> {
  /** The new local graph, and the server's with its final labels. */
  readonly local: Tuples;
  readonly remote: Tuples;
  readonly conflicts: number;
  readonly listed: readonly EncodedConflict[];
}

/** Makes `server` the graph's base, and keeps the local edits on top of it. The batch's graph column is ignored. */
export async function merge(
  draft: Draft,
  attached: Attached,
  server: Batch,
  options: MergeOptions,
): Promise<Merged> {
  const { graph, graphId } = attached;
  const outbox = await readOutbox(draft.tables, graph);
  const local = await quadsOfGraph(draft.tables, graphId);
  const edits = await editsOf(draft.tables, graphId);
  const base = applyDelta(local, invert(edits));
  const sent = outbox ? applyDelta(base, await internEdits(draft, outbox, graphId)) : base;
  const isChecked = outbox?.wasAccepted && options.knowledgeOf(outbox).outcome === 'answered';
  const { batch, ambiguous } = await withOwnLabels(draft, server, { base, sent, local }, isChecked);
  const remote = await internBatch(draft, batch, graphId);
  const isNews = !isEmptyDelta(between(base, remote));

  const rows = { base, sent, local, remote };
  const outcome =
    withoutMerging(rows, edits, isNews, outbox) ??
    (await mergeEdits(draft, graphId, rows, outbox, ambiguous, options));
  const change = outcome.local === local ? emptyDelta(TUPLES) : between(local, outcome.local);
  if (!isEmptyDelta(change)) {
    // What comes from the server is no edit.
    await setRecording(draft, graphId, false);
    await changeRows(draft, change);
    await setRecording(draft, graphId, true);
  }
  await setEdits(
    draft,
    graphId,
    outcome.local === outcome.remote ? emptyDelta(TUPLES) : between(outcome.remote, outcome.local),
  );
  await writeOutbox(draft, graph, undefined);
  await writeConflicts(draft, graph, [
    ...(await standingConflicts(draft.tables, attached)),
    ...outcome.listed,
  ]);
  const { conflicts, push } = outcome;
  return { added: change.added.length, removed: change.removed.length, conflicts, isNews, push };
}

/** The outcome where only one side has changed. */
function withoutMerging(
  { sent, local, remote }: Rows,
  edits: Edits,
  isNews: boolean,
  outbox: Outbox | undefined,
): Outcome | undefined {
  const settled = { remote, conflicts: 0, listed: [] };
  if (outbox) return isEmptyDelta(between(sent, remote)) ? { ...settled, local, push: 'shown' } : undefined;
  if (isEmptyDelta(edits)) return { ...settled, local: remote };
  return isNews ? undefined : { ...settled, local };
}

/** No status tells this reliably: Oxigraph answers 201 for a graph that exists, and an endpoint never does. */
function isPushAlone({ base, sent, remote }: Rows, { isPartial }: Outbox): boolean {
  const [untouched, added] = [intersection(base, sent), difference(sent, base)];
  if (!isPartial || untouched.length === 0 || remote.length > added.length) return false;
  return (
    intersection(remote, base).length === 0 && (added.length === 0 || intersection(remote, added).length > 0)
  );
}

async function mergeEdits(
  draft: Draft,
  graphId: number,
  known: Rows,
  outbox: Outbox | undefined,
  ambiguous: ReadonlySet<EncodedTerm>,
  { decide, knowledgeOf, newLabel }: MergeOptions,
): Promise<Outcome> {
  const isAlone = outbox !== undefined && isPushAlone(known, outbox);
  // With the old base, the rest of the graph would count as someone's deletions.
  const rows = isAlone ? { ...known, base: TUPLES.empty, sent: difference(known.sent, known.base) } : known;
  const versions = [rows.base, rows.sent, rows.local, rows.remote];
  const touched = versions.slice(1).flatMap((version) => Object.values(between(rows.base, version)));
  const partOf = await workingSetOf(draft.tables, versions, touched);
  const read = async (version: Tuples): Promise<Resources> => {
    await draft.task.pace();
    return new Resources(await readTriples(draft.tables, partOf(version)));
  };

  const [before, local, remote] = [await read(rows.base), await read(rows.local), await read(rows.remote)];
  const arrival =
    outbox && arrivalOf({ base: before, sent: await read(rows.sent), local, remote }, knowledgeOf(outbox));
  const base = arrival?.base ?? before;
  adoptForms(base, local, remote);
  const sides = separateDoubtful({ base, local, remote }, ambiguous, newLabel);
  await draft.task.pace();
  const { merged, conflicts } = mergeResources(sides, arrival?.doubts ?? [], newLabel);

  const choices = decide(conflicts);
  conflicts.forEach((conflict, at) => applyResolution(merged, conflict, choices[at]));
  separateCells(merged, newLabel);
  const rest = difference(rows.local, partOf(rows.local));
  const write = async (part: Resources): Promise<Tuples> =>
    union(rest, await internTriples(draft, part.triples(), graphId));
  return {
    local: await write(merged),
    remote: sides.remote === remote ? rows.remote : await write(sides.remote),
    conflicts: conflicts.length,
    listed: conflicts.filter((_, at) => choices[at] === 'both'),
    push: arrival && (isAlone ? 'alone' : arrival.isShown ? 'shown' : 'missing'),
  };
}

/** The server's graph with the store's labels for the blank nodes that both have. */
async function withOwnLabels(
  draft: Draft,
  server: Batch,
  { base, sent, local }: Omit<Rows, 'remote'>,
  hasArrived = false,
): Promise<{ batch: Batch; ambiguous: ReadonlySet<EncodedTerm> }> {
  const { terms, cells } = server;
  const isBlank = terms.map((term) => blankNodesIn(term).length > 0);
  if (!isBlank.includes(true) || base.length + sent.length + local.length === 0)
    return { batch: server, ambiguous: new Set() };
  const incoming = new Map<string, EncodedTriple>();
  for (let at = 0; at < cells.length; at += 4) {
    const [s, p, o] = [cells[at], cells[at + 1], cells[at + 2]];
    if (isBlank[s] || isBlank[o]) incoming.set(`${s} ${p} ${o}`, [terms[s], terms[p], terms[o]]);
  }

  const before = await readBlankTriples(draft.tables, base);
  const read = async (rows: Tuples): Promise<EncodedTriple[]> =>
    rows === base ? before : readBlankTriples(draft.tables, rows);
  const versions = { before, after: await read(sent), now: await read(local) };
  const { labels, ambiguous } = await matchBlankNodes(
    [...incoming.values()],
    versions,
    hasArrived,
    draft.task,
  );
  return {
    batch: { terms: terms.map((term, at) => (isBlank[at] ? relabelled(term, labels) : term)), cells },
    ambiguous,
  };
}
