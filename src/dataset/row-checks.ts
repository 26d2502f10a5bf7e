/** Checks rows against the parts of a pattern that no seek has answered. */
import { ALL_KINDS, compileFilter, possibleKinds } from '../matchers/filter.js';
import { DEFAULT_GRAPH_ID, IdSet, kindOfId, readTerms } from '../storage/index.js';
import type { EncodedTerm } from '../terms/encoded-term.js';
import type { Matching } from './pattern.js';
import type { ScanPlan } from './plan.js';

/** Returns the rows that pass. It may overwrite its argument. */
export type RowCheck = (rows: Int32Array) => Promise<Int32Array> | Int32Array;

/** The cheapest come first, so that terms are read, and the app is asked, only for the rows that are left. */
export function rowChecks(
  matching: Matching,
  { pattern, constants, sought }: Pick<ScanPlan, 'pattern' | 'constants' | 'sought'>,
): RowCheck[] {
  const onIds: RowCheck[] = [];
  const onTerms: RowCheck[] = [];
  pattern.filters.forEach((filter, position) => {
    if (sought[position] || filter.op === 'any') return;
    const listed = constants[position];
    if (listed) {
      const ids = new IdSet();
      ids.addAll(listed);
      onIds.push((rows) => keepRows(rows, position, (id) => ids.has(id)));
    } else if (filter.op === 'kind') {
      onIds.push((rows) =>
        keepRows(rows, position, (id) => id !== DEFAULT_GRAPH_ID && kindOfId(id) === filter.kind),
      );
    } else {
      const kinds = possibleKinds(filter);
      if (kinds !== ALL_KINDS)
        onIds.push((rows) => keepRows(rows, position, (id) => (kinds & (1 << kindOfId(id))) > 0));
      const test = compileFilter(filter);
      onTerms.push(termCheck(matching, position, async (terms) => terms.map(test)));
    }
  });
  const asked = (pattern.asked ?? []).map((position) =>
    termCheck(matching, position, (terms) => matching.ask(position, terms)),
  );
  return [...onIds, ...onTerms, ...asked];
}

export async function applyChecks(checks: readonly RowCheck[], rows: Int32Array): Promise<Int32Array> {
  for (const check of checks) if (rows.length > 0) rows = await check(rows);
  return rows;
}

/** Judges each distinct term once. */
function termCheck(
  { tables }: Matching,
  position: number,
  judge: (terms: readonly EncodedTerm[]) => Promise<readonly boolean[]>,
): RowCheck {
  const judged = new IdSet();
  const accepted = new IdSet();
  return async (rows) => {
    const fresh: number[] = [];
    for (let at = position; at < rows.length; at += 4) if (judged.add(rows[at])) fresh.push(rows[at]);
    if (fresh.length > 0) {
      const verdicts = await judge(await readTerms(tables, Int32Array.from(fresh)));
      fresh.forEach((id, at) => verdicts[at] && accepted.add(id));
    }
    return keepRows(rows, position, (id) => accepted.has(id));
  };
}

function keepRows(rows: Int32Array, position: number, accepts: (id: number) => boolean): Int32Array {
  let kept = 0;
  for (let at = 0; at < rows.length; at += 4) {
    if (!accepts(rows[at + position])) continue;
    for (let cell = at; cell < at + 4; cell++) rows[kept++] = rows[cell];
  }
  return rows.subarray(0, kept);
}
