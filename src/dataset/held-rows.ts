/**
 * Scattered quads rewrite nearly every page of the indexes, however many they are. So a long write lets them wait as
 * rows of ids, of which several times as many fit in memory as with their terms.
 */
import { type Draft, IdSet, intern, type Tuning } from '../storage/index.js';
import type { Batch } from '../terms/batch.js';
import { type EncodedTerm, isXsdLiteral } from '../terms/encoded-term.js';
import { idsOfCells, replaceRows } from './change-rows.js';
import { RowBuffer } from './row-buffer.js';

/** How many chunks of quads may wait as rows. */
const HELD_CHUNKS = 2;

export function fillsMemory(rows: RowBuffer, { chunkQuads }: Tuning): boolean {
  return rows.cellCount >= 4 * HELD_CHUNKS * chunkQuads;
}

/** New quads whose terms are in the dictionary, and which the indexes lack until `store`. */
export class HeldRows {
  private readonly rows = new RowBuffer();
  private subjects = new IdSet();
  /** Those that the order by value will ask for. */
  private known = { ids: [] as number[], terms: [] as EncodedTerm[] };
  private knownText = 0;

  constructor(private readonly draft: Draft) {}

  hasSubject(id: number): boolean {
    return this.subjects.has(id);
  }

  async insert({ terms, cells }: Batch): Promise<void> {
    if (cells.length === 0) return;
    const { draft, known, subjects } = this;
    const ids = await intern(draft, terms);
    const rows = idsOfCells(cells, ids);
    this.rows.push(rows);
    for (let at = 0; at < rows.length; at += 4) subjects.add(rows[at]);
    terms.forEach((term, at) => {
      if (!isXsdLiteral(term)) return;
      known.ids.push(ids[at]);
      known.terms.push(term);
      this.knownText += term.length;
    });
    if (fillsMemory(this.rows, draft.tuning) || this.knownText >= draft.tuning.chunkText) await this.store();
  }

  async store(): Promise<void> {
    const { known } = this;
    if (this.rows.cellCount === 0) return;
    this.subjects = new IdSet();
    this.known = { ids: [], terms: [] };
    this.knownText = 0;
    await replaceRows(this.draft, { added: this.rows.take(), removed: new Int32Array() }, known);
  }
}
