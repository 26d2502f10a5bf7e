/** Numbers the distinct ids that it is shown 0, 1, 2, …: a hash table several times quicker than a `Map`. */
export class IdNumbering {
  /** Holds an id's number plus one; zero marks a free slot. */
  private slots: Int32Array;
  private list: Int32Array;
  size = 0;

  constructor(expected = 4) {
    const capacity = 2 ** Math.ceil(Math.log2(Math.max(expected, 4)));
    this.slots = new Int32Array(2 * capacity);
    this.list = new Int32Array(capacity);
  }

  sortedIds(): Int32Array {
    return this.list.slice(0, this.size).sort();
  }

  /** The id's number, or -1. */
  find(id: number): number {
    return this.slots[this.slotOf(id)] - 1;
  }

  /** The id's number, which is the next free one if the id is new. */
  add(id: number): number {
    const slot = this.slotOf(id);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    this.list[this.size] = id;
    this.slots[slot] = ++this.size;
    if (this.size === this.list.length) this.grow();
    return this.size - 1;
  }

  private slotOf(id: number): number {
    const { slots, list } = this;
    const mask = slots.length - 1;
    let slot = Math.imul(id, 0x9e3779b1) >>> Math.clz32(mask);
    while (slots[slot] !== 0 && list[slots[slot] - 1] !== id) slot = (slot + 1) & mask;
    return slot;
  }

  private grow(): void {
    const list = new Int32Array(4 * this.size);
    list.set(this.list);
    this.list = list;
    this.slots = new Int32Array(2 * list.length);
    for (let number = 0; number < this.size; number++) this.slots[this.slotOf(list[number])] = number + 1;
  }
}
