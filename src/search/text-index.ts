/** Creates the text index, keeps it in step with the quads, and drops it. */
import {
  type AnyRun,
  concat,
  type Delta,
  type Draft,
  leadingRanges,
  removing,
  scanAll,
  type Tuples,
  typeOf,
} from '../storage/index.js';
import type { EncodedTerm } from '../terms/encoded-term.js';
import { allCovered, coveredBy, predicateIds, uncovered } from './coverage.js';
import { addLiterals, removeLiterals } from './postings.js';
import { readTextIndex, writeTextIndex } from './settings.js';
import { segmentationMark } from './words.js';

export const TEXT_TABLES = ['words', 'spellings', 'postings', 'contents'] as const;

const IDS_AT_A_TIME = 65_536;

/** Changes nothing if the index is there already. Precondition: the draft is untouched. */
export async function createIndex(
  draft: Draft,
  predicates: readonly EncodedTerm[] | undefined,
): Promise<void> {
  const definition = {
    predicates: predicates && [...new Set(predicates)].sort(),
    segmentation: segmentationMark(),
  };
  const old = await readTextIndex(draft.tables);
  if (JSON.stringify(old?.definition) === JSON.stringify(definition)) return;
  await dropIndex(draft);
  const totals = { literals: 0, length: 0, nextWord: 0, edits: 0 };
  const literals = await allCovered(draft.tables, draft.task, definition);
  await addLiterals(draft, literals.batches(IDS_AT_A_TIME), totals);
  await writeTextIndex(draft, { definition, totals });
}

/** Precondition: the draft is untouched. */
export async function dropIndex(draft: Draft): Promise<void> {
  if (!(await readTextIndex(draft.tables))) return;
  // A later index uses the same ids for other words. In an overlay, which compares `spellings` by id alone, such an
  // addition would cancel the removal. So the removals go straight into the trees.
  draft.requireCheckpoint();
  for (const name of TEXT_TABLES) {
    const runs: AnyRun[] = [];
    let count = 0;
    const flush = () => draft.change(name, removing(concat(typeOf(name), runs.splice(0))) as never);
    for await (const run of scanAll(draft.base.tables, name, draft.task)) {
      runs.push(run);
      count += run.length;
      if (count < draft.tuning.chunkQuads) continue;
      await flush();
      count = 0;
    }
    await flush();
    await draft.flushTable(name);
  }
  await writeTextIndex(draft, undefined);
}

export async function maintainTextIndex(draft: Draft, change: Delta<Tuples>): Promise<void> {
  const index = await readTextIndex(draft.tables);
  if (!index) return;
  const { definition } = index;
  const predicates = await predicateIds(draft.tables, definition);
  const added = coveredBy(change.added, predicates);
  const removed = coveredBy(change.removed, predicates);
  if (added.length === 0 && removed.length === 0) return;

  const totals = { ...index.totals, edits: index.totals.edits + 1 };
  await removeLiterals(draft, await uncovered(draft.tables, draft.task, removed, predicates), totals);
  const rowCounts = await draft.tables.contents.counts(leadingRanges(added));
  await addLiterals(draft, [added.filter((_, at) => rowCounts[at] === 0)], totals);
  await writeTextIndex(draft, { definition, totals });
}
