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
  type KnownTerms,
  lookUp,
  moveColumnToFront,
  NO_ID,
  removing,
  Tuples,
} from '../storage/index.js';
import type { Batch } from '../terms/batch.js';
import { RowBuffer } from './row-buffer.js';

/** Moving the third column to the front turns each of these orders into the next, and moving the fourth into its partner. POSG must be last. */
const ORDERS: readonly (readonly [index: IndexName, byGraph: IndexName])[] = [
  ['SPOG', 'GSPO'],
  ['OSPG', 'GOSP'],
  ['POSG', 'GPOS'],
];

/** Returns how many quads were new. */
export async function insertBatch(draft: Draft, { terms, cells }: Batch): Promise<number> {
  if (cells.length === 0) return 0;
  const ids = await intern(draft, terms);
  const wanted = await asRun(draft, idsOfCells(cells, ids));
  return changeIndexes(draft, difference(wanted, await draft.tables.SPOG.find(wanted)), adding, {
    ids,
    terms,
  });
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
  return changeIndexes(
    draft,
    await draft.tables.SPOG.find(await asRun(draft, rows.slice(0, kept))),
    removing,
    { ids, terms },
  );
}

/** Precondition: the rows are distinct quads of the draft. Returns how many there were. */
export async function removeRows(
  draft: Draft,
  source: AsyncIterable<Int32Array> | Iterable<Int32Array>,
): Promise<number> {
  const buffer = new RowBuffer();
  const flush = async (): Promise<number> =>
    changeIndexes(draft, await asRun(draft, buffer.take()), removing);
  let count = 0;
  for await (const rows of source) {
    buffer.push(rows);
    if (buffer.cellCount >= 4 * draft.tuning.chunkQuads) count += await flush();
  }
  return count + (await flush());
}

/** Precondition: the change is exact. */
export async function changeRows(draft: Draft, { added, removed }: Delta<Tuples>): Promise<void> {
  await changeIndexes(draft, added, adding);
  await changeIndexes(draft, removed, removing);
}

function idsOfCells(cells: Int32Array, ids: Int32Array): Int32Array {
  const rows = new Int32Array(cells.length);
  for (let at = 0; at < cells.length; at++) rows[at] = ids[cells[at]];
  return rows;
}

async function asRun(draft: Draft, rows: Int32Array): Promise<Tuples> {
  await draft.task.pace();
  return distinct(new Tuples(rows).sorted());
}

async function changeIndexes(
  draft: Draft,
  quads: Tuples,
  asChange: (run: Tuples) => Delta<Tuples>,
  known?: KnownTerms,
): Promise<number> {
  if (quads.length === 0) return 0;
  let { cells } = quads;
  for (const [index, byGraph] of ORDERS) {
    if (index !== 'SPOG') cells = moveColumnToFront(cells, 2);
    await draft.change(index, asChange(new Tuples(cells)));
    await draft.change(byGraph, asChange(new Tuples(moveColumnToFront(cells, 3))));
    await draft.task.pace();
  }
  await changeOrder(draft, new Tuples(cells), asChange === adding, known);
  await draft.announce(asChange(quads));
  return quads.length;
}
