/**
 * The pending edits of attached graphs: what each has that the server's last known state lacks, and the reverse.
 * That state, the base, is never stored: it is the graph with its edits undone. The tables hold rows in GSPO order.
 */
import { quadsOfGraph } from '../../dataset/quads-of-graph.js';
import { toRows } from '../../dataset/select-index.js';
import {
  adding,
  compose,
  concat,
  type Delta,
  difference,
  type Draft,
  leadingRanges,
  moveColumnToFront,
  removing,
  slice,
  type Table,
  type Tables,
  TUPLES,
  Tuples,
} from '../../storage/index.js';
import { readTriples, type TripleEdits } from './triples.js';

/** Rows in SPOG order, as everywhere outside this file. */
export type Edits = Delta<Tuples>;

export const invert = ({ added, removed }: Edits): Edits => ({ added: removed, removed: added });

export const between = (before: Tuples, after: Tuples): Edits => ({
  added: difference(after, before),
  removed: difference(before, after),
});

const graphFirst = ({ cells }: Tuples): Tuples => new Tuples(moveColumnToFront(cells, 3));
const markOf = (graph: number): Tuples => new Tuples(Int32Array.of(graph, 0, 0, 0));

/** The rows that a table in GSPO order has for one graph. */
async function rowsOfGraph(table: Table<Tuples>, graph: number): Promise<Tuples> {
  const runs: Tuples[] = [];
  for await (const { run, spans } of table.scan(leadingRanges([graph])))
    runs.push(new Tuples(toRows(run.cells, spans, 'GSPO')));
  return concat(TUPLES, runs);
}

export async function editsOf(tables: Tables, graph: number): Promise<Edits> {
  return {
    added: await rowsOfGraph(tables.editsAdded, graph),
    removed: await rowsOfGraph(tables.editsRemoved, graph),
  };
}

export async function readEdits(tables: Tables, { added, removed }: Edits): Promise<TripleEdits> {
  return { added: await readTriples(tables, added), removed: await readTriples(tables, removed) };
}

/** Precondition: the graphs are sorted and distinct. */
export async function countEdits(tables: Tables, graphs: readonly number[]): Promise<Delta<number[]>> {
  const ranges = leadingRanges(graphs);
  return { added: await tables.editsAdded.counts(ranges), removed: await tables.editsRemoved.counts(ranges) };
}

/** Starts or ends the recording of a graph's edits. Precondition: that is a change. */
export function setRecording(draft: Draft, graph: number, isOn: boolean): Promise<void> {
  return draft.change('attached', (isOn ? adding : removing)(markOf(graph)));
}

/** Makes `edits` a graph's pending edits, and so sets its base. Only the difference is written. */
export async function setEdits(draft: Draft, graph: number, edits: Edits): Promise<void> {
  const old = await editsOf(draft.tables, graph);
  for (const [name, side] of [
    ['editsAdded', 'added'],
    ['editsRemoved', 'removed'],
  ] as const) {
    const { added, removed } = between(old[side], edits[side]);
    await draft.change(name, { added: graphFirst(added), removed: graphFirst(removed) });
  }
}

/** Makes the base empty, and so all of the graph pending. */
export async function forgetBase(draft: Draft, graph: number): Promise<void> {
  await setEdits(draft, graph, adding(await quadsOfGraph(draft.tables, graph)));
}

/** The edits that are left once the base has changed by `arrived`. */
export function editsAfter(edits: Edits, arrived: Edits): Edits {
  return compose(invert(arrived), edits);
}

/** Hears of every change to the quads. Undoing a pending edit cancels it. */
export async function recordEdits(draft: Draft, change: Edits): Promise<void> {
  if (draft.tables.attached.size === 0) return;
  for (const [rows, own, opposite] of [
    [change.added, 'editsAdded', 'editsRemoved'],
    [change.removed, 'editsRemoved', 'editsAdded'],
  ] as const) {
    if (rows.length === 0) continue;
    const edited = await inAttachedGraphs(draft.tables, graphFirst(rows));
    const undone = await draft.tables[opposite].find(edited);
    await draft.change(opposite, removing(undone));
    await draft.change(own, adding(difference(edited, undone)));
  }
}

/** Precondition: the rows are in GSPO order. */
export async function inAttachedGraphs(tables: Tables, rows: Tuples): Promise<Tuples> {
  const starts: number[] = [];
  for (let row = 0; row < rows.length; row++)
    if (row === 0 || rows.cells[4 * row] !== rows.cells[4 * row - 4]) starts.push(row);
  const marks = await tables.attached.counts(leadingRanges(starts.map((row) => rows.cells[4 * row])));
  return concat(
    TUPLES,
    starts.flatMap((start, at) => (marks[at] > 0 ? slice(rows, start, starts[at + 1] ?? rows.length) : [])),
  );
}
