import type { Task } from '../../tasks/task.js';
import type { Draft } from '../transaction/draft.js';
import { IdSet } from './id-set.js';
import { DEFAULT_GRAPH_ID } from './ids.js';
import { removing } from '../runs/delta.js';
import { BY_NUMBER, type Pairs } from '../runs/pairs.js';
import { scanAll } from '../tables/scan-all.js';
import { type IndexName, type Tables, TERM_KEEPERS } from '../tables/schema.js';
import { leadingRanges } from '../tables/tuple-ranges.js';
import { termEntries, textKeyEntries } from './entries.js';
import { readSortedTerms } from './read-terms.js';

/** A term is in use if one of these has a row that starts with it. The likeliest come first. */
const USERS: readonly IndexName[] = ['OSPG', 'SPOG', 'POSG', 'GSPO'];

const DICTIONARY = ['terms', 'chunks', 'keys'] as const;

const BATCH_SIZE = 32_768;

/**
 * Removes the terms that no quad uses any more. Only those can have lost their use that this write or the log
 * before it has touched, so the cost follows the change and not the store.
 */
export async function dropUnusedTerms(draft: Draft): Promise<void> {
  const suspects = draft.loosened;
  if (!draft.renumbered) addSuspectsOfLog(suspects, draft.base.tables);
  for await (const entries of unusedEntries(() => draft.tables, suspects, draft.task))
    for (const name of DICTIONARY) await draft.change(name, removing(entries[name]));
}

/** The tables as the next checkpoint will have them. */
export async function withoutUnusedTerms(tables: Tables, task: Task): Promise<Tables> {
  const suspects = new IdSet();
  const cleaned = { ...tables };
  addSuspectsOfLog(suspects, tables);
  for await (const entries of unusedEntries(() => tables, suspects, task))
    for (const name of DICTIONARY) cleaned[name] = cleaned[name].changed(removing(entries[name]));
  return cleaned;
}

function addSuspectsOfLog(suspects: IdSet, tables: Tables): void {
  for (const name of ['SPOG', ...TERM_KEEPERS] as const) suspects.addAll(tables[name].overlay.removed.cells);
  // A quad that the log added and removed again is in no overlay, but its new terms are.
  suspects.addAll(tables.terms.overlay.added.numbers);
}

/** The dictionary's entries for those of the suspects that nothing uses, a batch at a time. */
async function* unusedEntries(
  current: () => Tables,
  suspects: IdSet,
  task: Task,
): AsyncGenerator<Record<(typeof DICTIONARY)[number], Pairs>> {
  let kept: IdSet | undefined;
  for (const batch of suspects.batches(BATCH_SIZE)) {
    const tables = current();
    const unmatched = await withoutUse(tables, Array.from(batch));
    if (unmatched.length === 0) continue;
    kept ??= await keptTerms(tables, task);
    const unused = unmatched.filter((id) => !kept!.has(id));
    // A step that was rolled back leaves suspects that never reached the dictionary.
    const { numbers: ids } = await tables.terms.find(BY_NUMBER.of(unused));
    const terms = await readSortedTerms(tables, ids);
    yield { ...termEntries(ids, terms), keys: textKeyEntries(ids, terms) };
    await task.pace();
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
