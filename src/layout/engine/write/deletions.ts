import { removeRows } from '../../../dataset/change-rows.js';
import { fillsMemory } from '../../../dataset/held-rows.js';
import { builtInMatching } from '../../../dataset/pattern.js';
import { RowBuffer } from '../../../dataset/row-buffer.js';
import { type Draft, lookUp, NO_ID } from '../../../storage/index.js';
import type { EncodedTerm } from '../../../terms/encoded-term.js';
import type { Home, Items } from '../../protocol.js';
import { Graphs } from '../graphs.js';
import { inStoredOrder } from '../stored-order.js';
import { Chunk } from './chunk.js';
import { isFlat } from './flat.js';

/** The share of a write's quads that is the number of members in a chunk: each has several values, which weigh more. */
const CHUNK_SHARE = 1 / 64;

/**
 * The identifiers of a `deleteAll`. They wait until there are many or all, and then go in the order in which they are
 * stored. In the app's order, each chunk would read nearly every B-tree page of a large store.
 */
export class Deletions {
  private readonly waiting: EncodedTerm[] = [];
  private text = 0;

  constructor(
    private readonly draft: Draft,
    private readonly home: Home,
  ) {}

  /** Returns how many members were deleted meanwhile. */
  async add({ items, text }: Items<EncodedTerm>): Promise<number> {
    const { chunkQuads, chunkText } = this.draft.tuning;
    for (const item of items) this.waiting.push(item);
    this.text += text;
    return this.waiting.length >= chunkQuads || this.text >= chunkText ? this.store() : 0;
  }

  async store(): Promise<number> {
    const { draft } = this;
    const waiting = [...new Set(this.waiting.splice(0))];
    this.text = 0;
    const ids = await lookUp(draft.tables, waiting);
    const termOf = new Map(waiting.map((term, at) => [ids[at], term]));
    termOf.delete(NO_ID);
    const graphs = await Graphs.open(builtInMatching(draft), this.home);
    const subjects = await inStoredOrder(graphs, [...termOf.keys()]);
    const size = Math.ceil(CHUNK_SHARE * draft.tuning.chunkQuads);
    const rows = new RowBuffer();
    let count = 0;
    for (let from = 0; from < subjects.length; from += size) {
      const part = subjects.slice(from, from + size);
      if (isFlat(graphs.shape)) {
        count += await this.findRows(part, rows);
        if (fillsMemory(rows, draft.tuning)) await removeRows(draft, [rows.take()]);
      } else {
        const chunk = await Chunk.open(draft, this.home);
        count += await chunk.delete(part.map((id) => termOf.get(id)!));
        await chunk.store();
      }
      await draft.task.pace();
    }
    await removeRows(draft, [rows.take()]);
    return count;
  }

  /** Collects the quads of the members among some subjects, and counts those. Without embedding, that needs no term. */
  private async findRows(subjects: readonly number[], into: RowBuffer): Promise<number> {
    const graphs = await Graphs.open(builtInMatching(this.draft), this.home);
    const { properties, type } = graphs.shape;
    const links = properties
      .filter(({ kind }) => kind !== 'inverse')
      .map((property) => graphs.linkOf(property));
    const rows = await graphs.from(subjects, [...new Set([graphs.type, ...links])]);
    const [typeId, classId] = [graphs.idOf(graphs.type.predicate), graphs.idOf(type!)];
    const hasTypeField = links.includes(graphs.type);
    const members = new Set<number>();
    for (let at = 0; at < rows.length; at += 4)
      if (rows[at + 1] === typeId && rows[at + 2] === classId) members.add(rows[at]);
    let kept = 0;
    for (let at = 0; at < rows.length; at += 4) {
      const isOtherClass = rows[at + 1] === typeId && rows[at + 2] !== classId && !hasTypeField;
      if (isOtherClass || !members.has(rows[at])) continue;
      for (let cell = at; cell < at + 4; cell++) rows[kept++] = rows[cell];
    }
    into.push(rows.subarray(0, kept));
    return members.size;
  }
}
