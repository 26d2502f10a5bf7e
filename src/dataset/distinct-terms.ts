/** Lists the distinct terms that the matching quads have in one position. */
import { DEFAULT_GRAPH_ID, IdSet, Tuples } from '../storage/index.js';
import { areStored, storedTables } from './entailment.js';
import { matchRows } from './match.js';
import { EVERY_QUAD, type Matching, type Pattern } from './pattern.js';
import { checkedPositions, planPattern, type ScanPlan } from './plan.js';
import { countSeeks, seekRanges, soughtPositions } from './seeks.js';
import { COLUMNS, GRAPH, PREDICATE, toRows } from './select-index.js';

export async function* distinctTerms(
  matching: Matching,
  pattern: Pattern,
  position: number,
): AsyncGenerator<Int32Array> {
  const plan = await planPattern(matching.tables, pattern, position);
  const column = soughtPositions(plan.sought).length;
  const canLeap =
    areStored(matching.tables, plan.sought[PREDICATE]) &&
    COLUMNS[plan.index][column] === position &&
    countSeeks(plan.sought) === 1 &&
    checkedPositions(plan).length === 0;
  const seen = new IdSet();
  for await (const rows of canLeap ? leap(matching, plan, column) : matchRows(matching, plan)) {
    const ids: number[] = [];
    for (let at = position; at < rows.length; at += 4) if (seen.add(rows[at])) ids.push(rows[at]);
    if (ids.length > 0) yield Int32Array.from(ids);
  }
}

/** The ids of the named graphs, in batches that are not empty. */
export async function* graphNames(matching: Matching): AsyncGenerator<Int32Array> {
  // An entailed quad is in the graph of a stored one.
  const tables = storedTables(matching.tables);
  for await (const ids of distinctTerms({ ...matching, tables }, EVERY_QUAD, GRAPH)) {
    const names = ids.filter((id) => id !== DEFAULT_GRAPH_ID);
    if (names.length > 0) yield names;
  }
}

/** Scans a range that is sorted by `column`, but seeks past the rest of any term that fills a whole page. */
async function* leap(
  { tables, task }: Matching,
  { index, sought }: ScanPlan,
  column: number,
): AsyncGenerator<Int32Array> {
  const { lows, highs } = seekRanges(index, sought);
  for (let from: Tuples | undefined = lows; from;) {
    const pages = tables[index].scan({ lows: from, highs }, 1);
    from = undefined;
    for await (const { run, spans } of pages) {
      yield toRows(run.cells, spans, index);
      await task.pace();
      const last = run.cells[4 * (spans[2] - 1) + column];
      if (run.cells[4 * spans[1] + column] !== last) continue;
      from = new Tuples(lows.cells.with(column, last + 1));
      break;
    }
  }
}
