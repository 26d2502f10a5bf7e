/** Reads of one index, for joins and for features that keep rows of their own. */
import {
  type Delta,
  deltasBetween,
  type Found,
  ID_LIMIT,
  type IndexName,
  makeId,
  MAX_READ_AHEAD,
  type Ranges,
  type Tables,
  Tuples,
} from '../storage/index.js';
import { TRIPLE } from '../terms/encoded-term.js';
import type { Matching } from './pattern.js';
import { type SeekLists, seekRanges } from './seeks.js';
import { COLUMNS, toRows } from './select-index.js';

/** Reads the B-tree pages with which most queries start. A failure is left for the query to meet. */
export async function preloadRoots(tables: Tables, isForObjects = false): Promise<void> {
  const { keys, terms, SPOG, POSG, OSPG, GPOS, order } = tables;
  const wanted = [terms, SPOG, POSG, ...(isForObjects ? [GPOS, order] : [keys, OSPG])];
  await Promise.allSettled(wanted.map((table) => table.preload()));
}

export function countRanges(tables: Tables, index: IndexName, ranges: Ranges<Tuples>): Promise<number[]> {
  return tables[index].counts(ranges);
}

/**
 * The quads in some ranges, a B-tree page at a time and without a copy. Their cells are in the order of the index:
 * `COLUMNS` tells which position each holds.
 */
export function scanRanges(
  tables: Tables,
  index: IndexName,
  ranges: Ranges<Tuples>,
): AsyncGenerator<Found<Tuples>> {
  return tables[index].scan(ranges);
}

/** The same as rows: subject, predicate, object and graph. */
export async function* rowsInRanges(
  tables: Tables,
  index: IndexName,
  ranges: Ranges<Tuples>,
  readAhead?: number,
): AsyncGenerator<Int32Array> {
  for await (const { run, spans } of tables[index].scan(ranges, readAhead))
    yield toRows(run.cells, spans, index);
}

/** All the quads that some seeks find, in one graph or all, as one array of rows. For many seeks with few quads each. */
export async function seekRows(
  { tables, task }: Pick<Matching, 'tables' | 'task'>,
  index: IndexName,
  lists: SeekLists,
  graph?: number,
): Promise<Int32Array> {
  const [s, p, o, g] = [0, 1, 2, 3].map((position) => COLUMNS[index].indexOf(position));
  const rows: number[] = [];
  for await (const { run, spans } of tables[index].scan(seekRanges(index, lists), MAX_READ_AHEAD)) {
    const { cells } = run;
    for (let span = 0; span < spans.length; span += 3) {
      for (let at = 4 * spans[span + 1]; at < 4 * spans[span + 2]; at += 4)
        if (graph === undefined || cells[at + g] === graph)
          rows.push(cells[at + s], cells[at + p], cells[at + o], cells[at + g]);
    }
  }
  await task.pace();
  return new Int32Array(rows);
}

/** Those of some sorted quads, in the order of the index, that the store has. */
export function findQuads(tables: Tables, index: IndexName, quads: Tuples): Promise<Tuples> {
  return tables[index].find(quads);
}

export function countAllQuads(tables: Tables): number {
  return tables.SPOG.size;
}

/** Triple terms have the highest ids, so one count tells whether the store has any. */
export async function hasTripleTerms(tables: Tables): Promise<boolean> {
  const [count] = await tables.OSPG.counts({
    lows: new Tuples(Int32Array.of(makeId(TRIPLE, 0), 0, 0, 0)),
    highs: new Tuples(Int32Array.of(ID_LIMIT, 0, 0, 0)),
  });
  return count > 0;
}

/** The rows that one revision has and the other lacks. Pages that they share are skipped. */
export function quadsChangedBetween(before: Tables, after: Tables): AsyncIterable<Delta<Tuples>> {
  return deltasBetween(before.SPOG, after.SPOG);
}
