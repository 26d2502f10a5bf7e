/** The three-way merge of a server's graph into its attached copy. */
import { changeRows } from '../dataset/change-rows.js';
import { intern } from '../storage/dictionary/intern.js';
import { readCodes } from '../storage/dictionary/read-codes.js';
import type { Draft } from '../storage/draft.js';
import { kindOfId } from '../storage/ids.js';
import { applyChange, isEmptyChange } from '../storage/runs/change.js';
import { difference, distinct, intersection, lowerBound, slice, union } from '../storage/runs/run.js';
import { Tuples } from '../storage/runs/tuples.js';
import type { Tables } from '../storage/schema.js';
import type { Batch } from '../terms/batch.js';
import { type Code, LITERAL, partsOfTriple, tripleCode } from '../terms/code.js';
import { type Attached, type Outbox, readOutbox, writeOutbox } from './attachment.js';
import {
  type ConflictCodes,
  isSamePlace,
  setValues,
  standingConflicts,
  writeConflicts,
} from './conflicts.js';
import { between, type Edits, editsOf, invert, rowsOfGraph, setEdits, setRecording } from './edits.js';
import { matchBlankNodes } from './match-blank-nodes.js';
import {
  blankNodesIn,
  filterRows,
  lookUpTriples,
  readBlankTriples,
  type Triple,
  hasBlankNode,
} from './triples.js';

/** For each conflict the values that it is to have, or undefined to keep both sides' changes and list it. */
export type Decide = (conflicts: readonly ConflictCodes[]) => readonly (readonly Code[] | undefined)[];

export interface Merged {
  readonly added: number;
  readonly removed: number;
  readonly conflicts: number;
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
  const local = await rowsOfGraph(draft.tables.GSPO, graphId);
  const knownBase = applyChange(local, invert(await editsOf(draft.tables, graphId)));
  const remote = await internGraph(
    draft,
    await withOwnLabels(draft, server, knownBase, local, outbox),
    graphId,
  );
  const base = outbox
    ? applyChange(knownBase, await arrivedOf(draft.tables, outbox, knownBase, remote, graphId))
    : knownBase;

  const [ours, theirs] = [between(base, local), between(base, remote)];
  const conflicts = await findConflicts(draft.tables, { base, local, remote }, ours, theirs);
  const decisions = decide(conflicts);
  const change = { added: difference(theirs.added, local), removed: intersection(theirs.removed, local) };

  if (!isEmptyChange(change)) {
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

  const net = decisions.some(Boolean)
    ? between(local, await rowsOfGraph(draft.tables.GSPO, graphId))
    : change;
  return { added: net.added.length, removed: net.removed.length, conflicts: conflicts.length };
}

/** The server's graph with the store's labels for the blank nodes that both have. */
async function withOwnLabels(
  draft: Draft,
  server: Batch,
  base: Tuples,
  local: Tuples,
  outbox: Outbox | undefined,
): Promise<Batch> {
  const { codes, cells } = server;
  const isBlank = codes.map((code) => blankNodesIn(code).length > 0);
  if (!isBlank.includes(true) || (base.length + local.length === 0 && !outbox)) return server;
  const incoming = new Map<string, Triple>();
  for (let at = 0; at < cells.length; at += 4) {
    const [s, p, o] = [cells[at], cells[at + 1], cells[at + 2]];
    if (isBlank[s] || isBlank[o]) incoming.set(`${s} ${p} ${o}`, [codes[s], codes[p], codes[o]]);
  }

  const before = await readBlankTriples(draft.tables, base);
  const sent = outbox?.added.filter(hasBlankNode) ?? [];
  const unsent = new Set(outbox?.removed.map((triple) => triple.join(' ')));
  const after = outbox ? [...before.filter((triple) => !unsent.has(triple.join(' '))), ...sent] : before;
  const now = local === base ? before : await readBlankTriples(draft.tables, local);
  const labels = await matchBlankNodes([...incoming.values()], { before, after, now }, draft.task);

  const relabel = (code: Code): Code => {
    if (code[0] !== '(') return labels.get(code) ?? code;
    const [subject, predicate, object] = partsOfTriple(code);
    return tripleCode(relabel(subject), predicate, relabel(object));
  };
  return { codes: codes.map((code, at) => (isBlank[at] ? relabel(code) : code)), cells };
}

async function internGraph(draft: Draft, { codes, cells }: Batch, graphId: number): Promise<Tuples> {
  const ids = await intern(draft, codes);
  const rows = new Int32Array(cells.length);
  for (let at = 0; at < cells.length; at++) rows[at] = at % 4 === 3 ? graphId : ids[cells[at]];
  await draft.task.pace();
  return distinct(new Tuples(rows).sorted());
}

/**
 * The part of an unconfirmed push that the server shows. It belongs to the base, so that it is not sent twice, and so
 * that undoing it since counts as an edit. The rest stays pending.
 */
async function arrivedOf(
  tables: Tables,
  outbox: Outbox,
  base: Tuples,
  remote: Tuples,
  graphId: number,
): Promise<Edits> {
  const added = await lookUpTriples(tables, outbox.added, graphId);
  const removed = await lookUpTriples(tables, outbox.removed, graphId);
  // Some servers store a literal in another spelling than they were sent.
  const fresh = difference(remote, base);
  const wasRespelt = (cells: Int32Array, at: number): boolean =>
    kindOfId(cells[at + 2]) === LITERAL && valuesAt(fresh, cells[at], cells[at + 1]).length > 0;
  const respelt = filterRows(
    difference(added, remote),
    (cells, at) => Boolean(outbox.wasAnswered) && wasRespelt(cells, at),
  );
  return { added: union(intersection(added, remote), respelt), removed: difference(removed, remote) };
}

/** The rows of one subject and predicate. */
function valuesAt(rows: Tuples, subject: number, predicate: number): Tuples {
  const bounds = new Tuples(Int32Array.of(subject, predicate, 0, 0, subject, predicate + 1, 0, 0));
  return slice(rows, lowerBound(rows, bounds, 0), lowerBound(rows, bounds, 1));
}

async function findConflicts(
  tables: Tables,
  states: { base: Tuples; local: Tuples; remote: Tuples },
  ours: Edits,
  theirs: Edits,
): Promise<ConflictCodes[]> {
  const conflicts: ConflictCodes[] = [];
  const { cells } = isEmptyChange(theirs) ? theirs.added : union(ours.added, ours.removed);
  for (let at = 0; at < cells.length; at += 4) {
    const [s, p] = [cells[at], cells[at + 1]];
    if (s === cells[at - 4] && p === cells[at - 3]) continue;
    if (valuesAt(theirs.added, s, p).length + valuesAt(theirs.removed, s, p).length === 0) continue;
    const sides = [states.base, states.local, states.remote].map((rows) => valuesAt(rows, s, p));
    if (isEmptyChange(between(sides[1], sides[2]))) continue;
    const [subject, predicate] = await readCodes(tables, Int32Array.of(s, p));
    const [base, local, remote] = await Promise.all(
      sides.map((rows) =>
        readCodes(
          tables,
          rows.cells.filter((_, cell) => cell % 4 === 2),
        ),
      ),
    );
    conflicts.push({ subject, predicate, base: base.sort(), local: local.sort(), remote: remote.sort() });
  }
  return conflicts;
}
