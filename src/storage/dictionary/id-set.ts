const BLOCK_SHIFT = 13;
const WORDS_PER_BLOCK = 2 ** BLOCK_SHIFT / 32;

/** A set of term ids as a bitmap, of which only the blocks in use exist. Ids are dense, so this is a bit an id. */
export class IdSet {
  private readonly blocks = new Map<number, Int32Array>();

  /** Returns whether the id is new. */
  add(id: number): boolean {
    let block = this.blocks.get(id >> BLOCK_SHIFT);
    if (!block) this.blocks.set(id >> BLOCK_SHIFT, (block = new Int32Array(WORDS_PER_BLOCK)));
    const word = (id >> 5) & (WORDS_PER_BLOCK - 1);
    const before = block[word];
    block[word] |= 1 << id;
    return block[word] !== before;
  }

  addAll(ids: ArrayLike<number>): void {
    for (let at = 0; at < ids.length; at++) this.add(ids[at]);
  }

  has(id: number): boolean {
    const block = this.blocks.get(id >> BLOCK_SHIFT);
    return block !== undefined && (block[(id >> 5) & (WORDS_PER_BLOCK - 1)] & (1 << id)) !== 0;
  }

  /** The ids in ascending order, in batches of about `size`. */
  *batches(size: number): Generator<Int32Array> {
    let ids: number[] = [];
    for (const [number, block] of [...this.blocks].sort(([a], [b]) => a - b)) {
      block.forEach((bits, word) => {
        for (; bits !== 0; bits &= bits - 1) {
          ids.push((number << BLOCK_SHIFT) + word * 32 + 31 - Math.clz32(bits & -bits));
        }
      });
      if (ids.length < size) continue;
      yield Int32Array.from(ids);
      ids = [];
    }
    if (ids.length > 0) yield Int32Array.from(ids);
  }
}
