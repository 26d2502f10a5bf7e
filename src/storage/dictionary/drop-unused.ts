import type { Task } from '../../tasks/task.js';
import type { Draft } from '../transaction/draft.js';
import { IdSet } from './id-set.js';
import { DEFAULT_GRAPH_ID } from './ids.js';
import { removing } from '../runs/delta.js';
import { BY_NUMBER } from '../runs/pairs.js';
import { scanAll } from '../tables/scan-all.js';
import { type IndexName, type Tables, TERM_KEEPERS } from '../tables/schema.js';
import { leadingRanges } from '../tables/tuple-ranges.js';
import { termEntries, textKeyEntries } from './entries.js';
import { readSortedTerms } from './read-terms.js';

/** A term is in use if one of these has a row that starts with it. The likeliest come first. */
const USERS: readonly IndexName[] = ['OSPG', 'SPOG', 'POSG', 'GSPO'];

const BATCH_SIZE = 32_768;

/**
 * Removes the terms that no quad uses any more. Only those can have lost their use that this write or the log
 * before it has touched, so the cost follows the change and not the store.
 */
export async function dropUnusedTerms(draft: Draft): Promise<void> {
  const suspects = draft.loosened;
  if (!draft.renumbered) {
    for (const name of ['SPOG', ...TERM_KEEPERS] as const)
      suspects.addAll(draft.base.tables[name].overlay.removed.cells);
    // A quad that the log added and removed again is in no overlay, but its new terms are.
    suspects.addAll(draft.base.tables.terms.overlay.added.numbers);
  }
  let kept: IdSet | undefined;
  for (const batch of suspects.batches(BATCH_SIZE)) {
    const unmatched = await withoutUse(draft.tables, Array.from(batch));
    if (unmatched.length === 0) continue;
    kept ??= await keptTerms(draft.tables, draft.task);
    const unused = unmatched.filter((id) => !kept!.has(id));
    // A step that was rolled back leaves suspects that never reached the dictionary.
    const { numbers: ids } = await draft.tables.terms.find(BY_NUMBER.of(unused));
    const terms = await readSortedTerms(draft.tables, ids);
    const entries = termEntries(ids, terms);
    await draft.change('terms', removing(entries.terms));
    await draft.change('chunks', removing(entries.chunks));
    await draft.change('keys', removing(textKeyEntries(ids, terms)));
    await draft.task.pace();
  }
}

/** The terms that attached graphs need: their names, and those of the quads whose removal is pending. */
export async function keptTerms(tables: Tables, task: Task): Promise<IdSet> {
  const kept = new IdSet();
  for (const name of TERM_KEEPERS)
    for await (const { cells } of scanAll(tables, name, task)) kept.addAll(cells);
  return kept;
}

async function withoutUse(tables: Tables, suspects: number[]): Promise<number[]> {
  let ids = suspects.filter((id) => id !== DEFAULT_GRAPH_ID);
  for (const index of USERS) {
    const counts = await tables[index].counts(leadingRanges(ids));
    ids = ids.filter((_, at) => counts[at] === 0);
  }
  return ids;
}
