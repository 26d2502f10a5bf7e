/** The conflicts that a merge has kept both sides of, until they are resolved or overtaken by an edit. */
import { countRanges, findQuads } from '../../dataset/index-reads.js';
import {
  type Draft,
  lookUp,
  NO_ID,
  prefixRanges,
  readSetting,
  type Tables,
  writeSetting,
} from '../../storage/index.js';
import type { EncodedTerm } from '../../terms/encoded-term.js';
import { mergeValues } from '../merge/three-way.js';
import { keyOfConflict, type ShownConflict } from '../shown-conflict.js';
import type { Attached } from './attachment.js';
import { type EncodedTriple, keyOfTriple, lookUpTriples, readTriples } from './triples.js';

/** The first release stored only what is shown. */
export interface EncodedConflict extends ShownConflict {
  /** The values are the items of a list, in order. */
  readonly isList?: boolean;
  /** Nothing is known to clash, so no rule may discard a side. */
  readonly isDoubt?: boolean;
  /** The values that the merge left. */
  readonly kept?: readonly EncodedTerm[];
  /** The conflict is gone once the graph lacks one of these. */
  readonly witnesses?: readonly EncodedTriple[];
  /** The triples of the blank nodes among the values that the merge did not keep. */
  readonly dropped?: readonly EncodedTriple[];
  /** The subject's triples that the deleting side left. */
  readonly spared?: readonly EncodedTriple[];
}

export function writeConflicts(
  draft: Draft,
  graph: EncodedTerm,
  conflicts: readonly EncodedConflict[],
): Promise<void> {
  const distinct = [...new Map(conflicts.map((conflict) => [keyOfConflict(conflict), conflict])).values()];
  return writeSetting(draft, `conflicts/${graph}`, distinct.length > 0 ? distinct : undefined);
}

function witnessesOf(conflict: EncodedConflict): readonly EncodedTriple[] {
  const { subject, predicate, base, local, remote, witnesses } = conflict;
  return witnesses ?? mergeValues(base, local, remote).map((value) => [subject, predicate, value]);
}

/** The recorded conflicts, less those that someone has settled by removing one of their values, or their subject. */
export async function standingConflicts(
  tables: Tables,
  { graph, graphId }: Attached,
): Promise<EncodedConflict[]> {
  const recorded = await readSetting<EncodedConflict[]>(tables, `conflicts/${graph}`);
  if (!recorded) return [];
  const wanted = await lookUpTriples(tables, recorded.flatMap(witnessesOf), graphId);
  const present = new Set(
    (await readTriples(tables, await findQuads(tables, 'SPOG', wanted))).map(keyOfTriple),
  );
  const standing: EncodedConflict[] = [];
  for (const conflict of recorded) {
    const { subject, spared } = conflict;
    const witnesses = witnessesOf(conflict);
    if (!witnesses.every((triple) => present.has(keyOfTriple(triple)))) continue;
    if (witnesses.length > 0 || (await countTriples(tables, graphId, subject)) > (spared?.length ?? 0))
      standing.push(conflict);
  }
  return standing;
}

async function countTriples(tables: Tables, graphId: number, subject: EncodedTerm): Promise<number> {
  const [id] = await lookUp(tables, [subject]);
  return id === NO_ID
    ? 0
    : (await countRanges(tables, 'GSPO', prefixRanges(Int32Array.of(graphId, id, 0, 0), 2)))[0];
}
