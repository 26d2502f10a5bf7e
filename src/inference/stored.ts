/** Reads and counts the stored quads that a rewritten goal asks for. */
import { rowsInRanges } from '../dataset/index-reads.js';
import type { Matching } from '../dataset/pattern.js';
import { applyChecks, type RowCheck } from '../dataset/row-checks.js';
import { countSeeks, countSought, seekRanges, soughtPositions } from '../dataset/seeks.js';
import { GRAPH, OBJECT, PREDICATE, selectIndex, SUBJECT } from '../dataset/select-index.js';
import { MAX_READ_AHEAD, type Tables } from '../storage/index.js';
import { emitRows, type Goal, type ReadQuads } from './goal.js';

/** Lists are multiplied with each other up to this many seeks, or to this many for each subject or object. */
const FREE_SEEKS = 256;
const SEEKS_PER_NODE = 4;

/** The lists to seek. The others are checked. A subject has few quads, so its list comes first. */
function seeksFor(goal: Goal): Goal {
  const sought: (Int32Array | undefined)[] = [undefined, undefined, undefined, undefined];
  const nodes = goal[SUBJECT] ?? goal[OBJECT];
  const most = nodes ? Math.max(FREE_SEEKS, SEEKS_PER_NODE * nodes.length) : FREE_SEEKS;
  const positions = goal[SUBJECT] ? [SUBJECT, PREDICATE, OBJECT] : [OBJECT, PREDICATE, GRAPH];
  for (const position of positions) {
    const list = goal[position];
    const seeks = countSeeks(sought);
    if (list && (seeks === 1 || list.length === 1 || seeks * list.length <= most)) sought[position] = list;
  }
  return sought;
}

const isEmpty = (goal: Goal): boolean => goal.some((ids) => ids?.length === 0);

/** At least as many as the goal has. */
export async function countStored(tables: Tables, goal: Goal): Promise<number> {
  const sought = seeksFor(goal);
  return isEmpty(goal) ? 0 : countSought(tables, selectIndex(soughtPositions(sought)), sought);
}

/** `checks` may drop rows, and change their graphs. */
export function readStored(
  { tables, task }: Pick<Matching, 'tables' | 'task'>,
  checks: readonly RowCheck[] = [],
): ReadQuads {
  return async (goal, emit) => {
    if (isEmpty(goal)) return;
    const sought = seeksFor(goal);
    const checked = goal.map((ids, position) => (sought[position] ? undefined : ids));
    const index = selectIndex(soughtPositions(sought));
    for await (const rows of rowsInRanges(tables, index, seekRanges(index, sought), MAX_READ_AHEAD)) {
      emitRows(checks.length > 0 ? await applyChecks(checks, rows) : rows, checked, emit);
      await task.pace();
    }
  };
}
