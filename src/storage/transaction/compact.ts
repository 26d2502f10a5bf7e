/** Rewrites every table into full, new pages, keeping only the terms in use and giving them consecutive ids. */
import { renumberChunk } from '../dictionary/entries.js';
import { keptTerms } from '../dictionary/drop-unused.js';
import type { Draft } from './draft.js';
import type { IdSet } from '../dictionary/id-set.js';
import {
  DEFAULT_GRAPH_ID,
  FIRST_SERIALS,
  kindOfId,
  makeId,
  NO_ID,
  type NextSerials,
  SERIAL_MASK,
} from '../dictionary/ids.js';
import { adding } from '../runs/delta.js';
import type { Pairs } from '../runs/pairs.js';
import { concat } from '../runs/run.js';
import { Tuples } from '../runs/tuples.js';
import {
  type AnyRun,
  INDEX_NAMES,
  type TableName,
  type TableRuns,
  TERM_KEEPERS,
  typeOf,
} from '../tables/schema.js';
import { scanAll } from '../tables/scan-all.js';

/** How many leaves' worth of entries are appended at a time. */
const LEAVES_AT_A_TIME = 256;

export async function compact(draft: Draft): Promise<void> {
  const used = await keptTerms(draft.base.tables, draft.task);
  for await (const { cells } of scanAll(draft.base.tables, 'SPOG', draft.task)) used.addAll(cells);
  const { newId, nextSerials } = renumber(used);

  draft.clear(nextSerials);
  for (const name of [...INDEX_NAMES, ...TERM_KEEPERS, 'editsAdded'] as const)
    await copy(draft, name, ({ cells }) => new Tuples(cells.map(newId)));
  await copy(draft, 'terms', (run) => renumberPairs(run, newId));
  await copy(draft, 'settings', (run) => run);
  await copy(draft, 'keys', (run) => renumberPairs(run, newId));
  await copy(draft, 'chunks', (run) => renumberPairs(run, (number) => renumberChunk(number, newId)));
  await copy(draft, 'order', (run) => renumberOrder(run, newId));
  await copy(draft, 'words', (run) => run);
  await copy(draft, 'spellings', (run) => run);
  await copy(draft, 'postings', (run) => renumberColumn(run, 1, newId));
  await copy(draft, 'contents', (run) => renumberColumn(run, 0, newId));
}

/** The new ids keep the order of the old, so every table stays sorted. An id that is not in use maps to `NO_ID`. */
function renumber(used: IdSet): { newId: (id: number) => number; nextSerials: NextSerials } {
  // Consecutive old ids stay consecutive, so each stretch of them needs one entry.
  const firsts = [DEFAULT_GRAPH_ID];
  const shifts = [0];
  const nextSerials = [...FIRST_SERIALS];
  for (const batch of used.batches(65_536)) {
    for (const id of batch) {
      if (id === DEFAULT_GRAPH_ID) continue;
      const shift = id - makeId(kindOfId(id), nextSerials[kindOfId(id)]++);
      if (shift === shifts.at(-1)) continue;
      firsts.push(id);
      shifts.push(shift);
    }
  }
  const newId = (id: number): number => {
    if (!used.has(id)) return NO_ID;
    let low = 0;
    for (let high = firsts.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (firsts[middle] <= id) low = middle;
      else high = middle;
    }
    return id - shifts[low];
  };
  return { newId, nextSerials };
}

function renumberColumn({ cells }: Tuples, column: number, newId: (id: number) => number): Tuples {
  return new Tuples(cells.map((cell, at) => (at % 4 === column ? newId(cell) : cell)));
}

/** The first cell has a section where an id has its kind. */
function renumberOrder(run: Tuples, newId: (id: number) => number): Tuples {
  const newPredicate = (cell: number): number => makeId(kindOfId(cell), newId(cell & SERIAL_MASK));
  return renumberColumn(renumberColumn(run, 0, newPredicate), 3, newId);
}

/** Leaves out the pairs whose new number is negative. */
function renumberPairs({ type, numbers, texts }: Pairs, newNumber: (number: number) => number): Pairs {
  const renumbered = numbers.map(newNumber);
  return type.of(
    renumbered.filter((number) => number >= 0),
    texts.filter((_, at) => renumbered[at] >= 0),
  );
}

async function copy<Name extends TableName>(
  draft: Draft,
  name: Name,
  rewrite: (run: TableRuns[Name]) => TableRuns[Name],
): Promise<void> {
  const runs: AnyRun[] = [];
  const append = async (): Promise<void> => {
    await draft.change(name, adding(concat(typeOf(name), runs.splice(0))) as never);
    await draft.flushTable(name);
  };
  for await (const run of scanAll(draft.base.tables, name, draft.task)) {
    if (runs.push(rewrite(run)) === LEAVES_AT_A_TIME) await append();
  }
  await append();
}
