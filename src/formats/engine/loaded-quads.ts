import { insertBatch, replaceRows } from '../../dataset/change-rows.js';
import { type Draft, intern } from '../../storage/index.js';
import { QuadBatcher } from '../../terms/batch.js';
import type { EncodedTerm } from '../../terms/encoded-term.js';
import type { ProvisionalGraph } from '../input/read.js';

/** The ids of one batch's quads in the provisional graph: all that the document had, and those that were new. */
interface Rows {
  readonly all: Int32Array;
  readonly added: Int32Array;
}

/** The quads of one load on their way into a draft. */
export class LoadedQuads implements ProvisionalGraph {
  readonly batcher = new QuadBatcher();
  /** How many quads were new. */
  added = 0;
  private flushed = 0;
  private provisional: EncodedTerm | undefined;
  private rows: Rows[] = [];

  constructor(private readonly draft: Draft) {}

  /** How many quads have been read, repeats included. */
  get count(): number {
    return this.flushed + this.batcher.quadCount;
  }

  async flush(): Promise<void> {
    const { batcher, provisional } = this;
    const index = provisional === undefined ? undefined : batcher.find(provisional);
    const note = (ids: Int32Array, wanted: Int32Array, absent: Int32Array): void => {
      const all = inGraph(wanted, ids[index!]);
      this.rows.push({ all, added: wanted.length === absent.length ? all : inGraph(absent, ids[index!]) });
    };
    this.flushed += batcher.quadCount;
    this.added += await insertBatch(this.draft, batcher.take(), index === undefined ? undefined : note);
  }

  start(graph: EncodedTerm): void {
    this.provisional = graph;
  }

  async rename(graph: EncodedTerm | undefined): Promise<void> {
    const { draft } = this;
    await this.flush();
    this.provisional = undefined;
    const id = graph === undefined ? undefined : (await intern(draft, [graph]))[0];
    for (const { all, added: removed } of this.rows.splice(0)) {
      const added = id === undefined ? new Int32Array() : all.map((cell, at) => (at % 4 === 3 ? id : cell));
      const changed = await replaceRows(draft, { added, removed: removed.slice() });
      this.added += changed - (2 * removed.length) / 4;
    }
  }
}

function inGraph(rows: Int32Array, graph: number): Int32Array {
  const kept = new Int32Array(rows.length);
  let length = 0;
  for (let at = 0; at < rows.length; at += 4) {
    if (rows[at + 3] !== graph) continue;
    for (let cell = at; cell < at + 4; cell++) kept[length++] = rows[cell];
  }
  return length === kept.length ? kept : kept.slice(0, length);
}
