/** Runs plans. */
import { DEFAULT_GRAPH_ID, difference, type Tables, Tuples } from '../storage/index.js';
import { areStored } from './entailment.js';
import { idsOfOrderedTerms } from './ordered-terms.js';
import type { Matching, Pattern } from './pattern.js';
import { checkedPositions, lookUpConstants, planPattern, type ScanPlan } from './plan.js';
import { applyChecks, rowChecks } from './row-checks.js';
import { countSought, type SeekLists, seekRanges } from './seeks.js';
import { GRAPH, PREDICATE, toRows } from './select-index.js';

/** The rows that match, about a page at a time. Each array is the caller's to keep or change, and none is empty. */
export async function* matchRows(matching: Matching, plan: ScanPlan): AsyncGenerator<Int32Array> {
  const { tables, task } = matching;
  const checks = rowChecks(matching, plan);
  const lastTriple = new Int32Array(3).fill(-1);
  if (plan.constants.some((ids) => ids?.length === 0)) return;
  for await (const lists of plan.ordered ? orderedSeeks(tables, plan.sought, plan.ordered) : [plan.sought]) {
    for await (const { run, spans } of tables[plan.index].scan(seekRanges(plan.index, lists))) {
      let rows = toRows(run.cells, spans, plan.index);
      if (checks.length > 0) rows = await applyChecks(checks, rows);
      if (plan.pattern.asTriples) rows = toTriples(rows, lastTriple);
      if (rows.length > 0) yield rows;
      await task.pace();
    }
  }
}

async function* orderedSeeks(
  tables: Tables,
  sought: SeekLists,
  ordered: NonNullable<ScanPlan['ordered']>,
): AsyncGenerator<SeekLists> {
  for await (const ids of idsOfOrderedTerms(tables, ordered)) yield sought.with(ordered.position, ids);
}

/** Drops the graph, and each row that repeats the triple before it. `last` carries that triple between calls. */
function toTriples(rows: Int32Array, last: Int32Array): Int32Array {
  let kept = 0;
  for (let at = 0; at < rows.length; at += 4) {
    if (rows[at] === last[0] && rows[at + 1] === last[1] && rows[at + 2] === last[2]) continue;
    for (let column = 0; column < 3; column++) rows[kept + column] = last[column] = rows[at + column];
    rows[kept + GRAPH] = DEFAULT_GRAPH_ID;
    kept += 4;
  }
  return rows.subarray(0, kept);
}

/** It may stop counting at `limit`. */
export async function countMatches(matching: Matching, pattern: Pattern, limit?: number): Promise<number> {
  const plan = await planPattern(matching.tables, pattern);
  if (
    checkedPositions(plan).length === 0 &&
    !plan.repeatsTriples &&
    areStored(matching.tables, plan.sought[PREDICATE])
  ) {
    return countSought(matching.tables, plan.index, plan.sought);
  }
  return countRows(matchRows(matching, plan), 4, limit);
}

/** Counts rows of `width` cells, and reads no further once it has `limit`. */
export async function countRows(
  source: AsyncIterable<Int32Array>,
  width: number,
  limit = Infinity,
): Promise<number> {
  let count = 0;
  for await (const cells of source) if ((count += cells.length / width) >= limit) break;
  return count;
}

/** The rows that match `within` and not `pattern`. */
export async function* rowsNotMatching(
  matching: Matching,
  within: Pattern,
  pattern: Pattern,
): AsyncGenerator<Int32Array> {
  const constants = await lookUpConstants(matching.tables, pattern);
  const checks = rowChecks(matching, { pattern, constants, sought: [] });
  for await (const rows of matchRows(matching, await planPattern(matching.tables, within))) {
    const all = new Tuples(rows).sorted();
    yield difference(all, new Tuples(await applyChecks(checks, all.cells.slice()))).cells;
  }
}
