/** A conflict: both sides changed the values of one subject and predicate, and not to the same ones. */
import { insertBatch, removeRows } from '../../dataset/change-rows.js';
import { findQuads, rowsInRanges } from '../../dataset/index-reads.js';
import {
  difference,
  type Draft,
  lookUp,
  NO_ID,
  prefixRanges,
  readSetting,
  type Tables,
  Tuples,
  writeSetting,
} from '../../storage/index.js';
import { QuadBatcher } from '../../terms/batch.js';
import type { EncodedTerm } from '../../terms/encoded-term.js';
import type { Attached } from './attachment.js';
import { lookUpTriples, type EncodedTriple } from './triples.js';

export interface EncodedConflict {
  readonly subject: EncodedTerm;
  readonly predicate: EncodedTerm;
  readonly base: readonly EncodedTerm[];
  readonly local: readonly EncodedTerm[];
  readonly remote: readonly EncodedTerm[];
}

/** The values that a conflict has while both sides' changes are kept. */
function keptValues({ base, local, remote }: EncodedConflict): EncodedTerm[] {
  const [was, theirs] = [new Set(base), new Set(remote)];
  return [
    ...new Set([
      ...local.filter((value) => theirs.has(value) || !was.has(value)),
      ...remote.filter((value) => !was.has(value)),
    ]),
  ];
}

export const isSamePlace = (a: EncodedConflict, b: Pick<EncodedConflict, 'subject' | 'predicate'>): boolean =>
  a.subject === b.subject && a.predicate === b.predicate;

export function writeConflicts(
  draft: Draft,
  graph: EncodedTerm,
  conflicts: readonly EncodedConflict[],
): Promise<void> {
  return writeSetting(draft, `conflicts/${graph}`, conflicts.length > 0 ? conflicts : undefined);
}

/** The recorded conflicts, less those that someone has settled by removing one of the values that were kept. */
export async function standingConflicts(
  tables: Tables,
  { graph, graphId }: Attached,
): Promise<EncodedConflict[]> {
  const standing: EncodedConflict[] = [];
  for (const conflict of (await readSetting<EncodedConflict[]>(tables, `conflicts/${graph}`)) ?? []) {
    const kept = keptValues(conflict).map((value): EncodedTriple => [
      conflict.subject,
      conflict.predicate,
      value,
    ]);
    const present = await findQuads(tables, 'SPOG', await lookUpTriples(tables, kept, graphId));
    if (present.length === kept.length) standing.push(conflict);
  }
  return standing;
}

/** Makes `values` all that a subject has for a predicate, as an ordinary local edit. */
export async function setValues(
  draft: Draft,
  { graph, graphId }: Attached,
  { subject, predicate }: Pick<EncodedConflict, 'subject' | 'predicate'>,
  values: readonly EncodedTerm[],
): Promise<void> {
  const batcher = new QuadBatcher();
  for (const value of values)
    batcher.quad(batcher.term(subject), batcher.term(predicate), batcher.term(value), batcher.term(graph));
  await insertBatch(draft, batcher.take());

  const [s, p] = await lookUp(draft.tables, [subject, predicate]);
  if (s === NO_ID || p === NO_ID) return;
  const wanted = await lookUpTriples(
    draft.tables,
    values.map((value) => [subject, predicate, value]),
    graphId,
  );
  const others: Int32Array[] = [];
  const place = prefixRanges(Int32Array.of(graphId, s, p, 0), 3);
  for await (const rows of rowsInRanges(draft.tables, 'GSPO', place))
    others.push(difference(new Tuples(rows), wanted).cells);
  await removeRows(draft, others);
}
