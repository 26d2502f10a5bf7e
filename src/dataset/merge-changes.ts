/** Many small insertions and removals in one pass over the indexes, with what each would have done by itself. */
import {
  distinct,
  type Draft,
  intern,
  lookUp,
  type Merged,
  NO_ID,
  Tuples,
  TUPLES,
} from '../storage/index.js';
import type { Batch } from '../terms/batch.js';
import type { EncodedTerm } from '../terms/encoded-term.js';
import { changeRows } from './change-rows.js';

interface QuadChange {
  readonly action: 'insert' | 'remove';
  readonly batch: Batch;
}

/** Applies the changes in order. Each one's result is the number of quads that it changed. */
export async function mergeChanges(draft: Draft, changes: readonly QuadChange[]): Promise<Merged[]> {
  const ids = await idsOfTerms(draft, changes);
  const rowsByChange = changes.map(({ batch: { terms, cells } }) => {
    const rows: number[][] = [];
    for (let at = 0; at < cells.length; at += 4) {
      const row = [0, 1, 2, 3].map((column) => ids.get(terms[cells[at + column]])!);
      if (!row.includes(NO_ID)) rows.push(row);
    }
    return rows;
  });

  const { cells } = await draft.tables.SPOG.find(distinct(runOf(rowsByChange.flat()).sorted()));
  const stored = new Set<string>();
  for (let at = 0; at < cells.length; at += 4) stored.add(cells.subarray(at, at + 4).join());

  // The quads that differ from what is stored.
  const flipped = new Map<string, number[]>();
  const merged = changes.map(({ action }, at): Merged => {
    const changed = rowsByChange[at].filter((row) => {
      const key = row.join();
      const isPresent = stored.has(key) !== flipped.has(key);
      if (isPresent === (action === 'insert')) return false;
      if (!flipped.delete(key)) flipped.set(key, row);
      return true;
    });
    const [added, removed] =
      action === 'insert' ? [runOf(changed), TUPLES.empty] : [TUPLES.empty, runOf(changed)];
    return { result: changed.length, quads: { added, removed } };
  });

  const side = (wasStored: boolean): Tuples =>
    runOf([...flipped].filter(([key]) => stored.has(key) === wasStored).map(([, row]) => row)).sorted();
  const known = { terms: [...ids.keys()], ids: Int32Array.from(ids.values()) };
  await changeRows(draft, { added: side(false), removed: side(true) }, known);
  return merged;
}

/** Only the terms of insertions join the dictionary. */
async function idsOfTerms(draft: Draft, changes: readonly QuadChange[]): Promise<Map<EncodedTerm, number>> {
  const ids = new Map<EncodedTerm, number>();
  for (const own of ['insert', 'remove']) {
    const all = changes.flatMap(({ action, batch }) => (action === own ? batch.terms : []));
    const terms = [...new Set(all)].filter((term) => !ids.has(term));
    const found = await (own === 'insert' ? intern(draft, terms) : lookUp(draft.tables, terms));
    terms.forEach((term, at) => ids.set(term, found[at]));
  }
  return ids;
}

function runOf(rows: readonly number[][]): Tuples {
  return new Tuples(new Int32Array(rows.length === 1 ? rows[0] : rows.flat()));
}
