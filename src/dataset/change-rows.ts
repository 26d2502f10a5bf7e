/** Adding and removing quads, in all six indexes and in the order by value. */
import {
  adding,
  changeOrder,
  type Delta,
  difference,
  distinct,
  type Draft,
  type IndexName,
  intern,
  isEmptyDelta,
  type KnownTerms,
  lookUp,
  moveColumnToFront,
  NO_ID,
  removing,
  Tuples,
} from '../storage/index.js';
import type { Batch } from '../terms/batch.js';
import { RowBuffer } from './row-buffer.js';

/**
 * Moving the third column to the front turns each of these orders into the next, and moving the fourth into its partner.
 * The order by value takes the last.
 */
const ORDERS: readonly (readonly [index: IndexName, byGraph: IndexName])[] = [
  ['SPOG', 'GSPO'],
  ['OSPG', 'GOSP'],
  ['POSG', 'GPOS'],
];

/** Returns how many quads were new. `observe` sees the terms' ids, the distinct rows, and the new ones. */
export async function insertBatch(
  draft: Draft,
  { terms, cells }: Batch,
  observe?: (ids: Int32Array, wanted: Int32Array, absent: Int32Array) => void,
): Promise<number> {
  if (cells.length === 0) return 0;
  const ids = await intern(draft, terms);
  const wanted = await asRun(draft, idsOfCells(cells, ids));
  const absent = await absentOf(draft, wanted);
  observe?.(ids, wanted.cells, absent.cells);
  return changeRows(draft, adding(absent), { ids, terms });
}

/** Returns how many quads were there. */
export async function removeBatch(draft: Draft, { terms, cells }: Batch): Promise<number> {
  const ids = await lookUp(draft.tables, terms);
  const rows = idsOfCells(cells, ids);
  let kept = 0;
  for (let at = 0; at < rows.length; at += 4) {
    if (rows[at] === NO_ID || rows[at + 1] === NO_ID || rows[at + 2] === NO_ID || rows[at + 3] === NO_ID)
      continue;
    for (let cell = at; cell < at + 4; cell++) rows[kept++] = rows[cell];
  }
  const present = await draft.tables.SPOG.find(await asRun(draft, rows.slice(0, kept)));
  return changeRows(draft, removing(present), { ids, terms });
}

/** Precondition: the rows are distinct quads of the draft. Returns how many there were. */
export async function removeRows(
  draft: Draft,
  source: AsyncIterable<Int32Array> | Iterable<Int32Array>,
): Promise<number> {
  const buffer = new RowBuffer();
  const flush = async (): Promise<number> => changeRows(draft, removing(await asRun(draft, buffer.take())));
  let count = 0;
  for await (const rows of source) {
    buffer.push(rows);
    if (buffer.cellCount >= 4 * draft.tuning.chunkQuads) count += await flush();
  }
  return count + (await flush());
}

/** Precondition: the draft has the rows that are `removed`, and none is in both. `known` has all of their XSD literals. Returns how many were added or removed. */
export async function replaceRows(
  draft: Draft,
  { added, removed }: Delta<Int32Array>,
  known?: KnownTerms,
): Promise<number> {
  const absent = await absentOf(draft, await asRun(draft, added));
  return changeRows(draft, { added: absent, removed: await asRun(draft, removed) }, known);
}

export function idsOfCells(cells: Int32Array, ids: Int32Array): Int32Array {
  const rows = new Int32Array(cells.length);
  for (let at = 0; at < cells.length; at++) rows[at] = ids[cells[at]];
  return rows;
}

async function asRun(draft: Draft, rows: Int32Array): Promise<Tuples> {
  await draft.task.pace();
  return distinct(new Tuples(rows).sorted());
}

async function absentOf(draft: Draft, wanted: Tuples): Promise<Tuples> {
  return difference(wanted, await draft.tables.SPOG.find(wanted));
}

/** Precondition: the change is exact. Returns how many quads it has. */
export async function changeRows(draft: Draft, quads: Delta<Tuples>, known?: KnownTerms): Promise<number> {
  if (isEmptyDelta(quads)) return 0;
  let change = quads;
  for (const [index, byGraph] of ORDERS) {
    if (index !== 'SPOG') change = withColumnFirst(change, 2);
    await draft.change(index, change);
    await draft.change(byGraph, withColumnFirst(change, 3));
    await draft.task.pace();
  }
  await changeOrder(draft, change, known);
  await draft.announce(quads);
  return quads.added.length + quads.removed.length;
}

function withColumnFirst({ added, removed }: Delta<Tuples>, column: number): Delta<Tuples> {
  const moved = (run: Tuples): Tuples =>
    run.length === 0 ? run : new Tuples(moveColumnToFront(run.cells, column));
  return { added: moved(added), removed: moved(removed) };
}
