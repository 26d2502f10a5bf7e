/** Numbers the distinct rows of some columns 0, 1, 2, …: the hash table behind joins, groups and DISTINCT. */
export class KeyTable {
  size = 0;
  /** The keys, end to end. */
  private keys: Int32Array;
  /** Holds a key's number plus one; zero marks a free slot. */
  private slots: Int32Array;

  constructor(
    private readonly width: number,
    expected = 8,
  ) {
    const capacity = 2 ** Math.ceil(Math.log2(Math.max(8, expected + 1)));
    this.keys = new Int32Array(capacity * width);
    this.slots = new Int32Array(2 * capacity);
  }

  get bytes(): number {
    return this.keys.byteLength + this.slots.byteLength;
  }

  /** One part of the key that has this number. */
  part(number: number, column: number): number {
    return this.keys[number * this.width + column];
  }

  /** The number of the key in this row, or -1. */
  find(columns: readonly ArrayLike<number>[], row: number): number {
    return this.slots[this.slotOf(columns, row)] - 1;
  }

  /** The number of the key in this row, which is the next free one if the key is new. */
  add(columns: readonly ArrayLike<number>[], row: number): number {
    const slot = this.slotOf(columns, row);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    for (let column = 0; column < this.width; column++)
      this.keys[this.size * this.width + column] = columns[column][row];
    this.slots[slot] = ++this.size;
    if (2 * this.size === this.slots.length) this.grow();
    return this.size - 1;
  }

  /** Adds the key in this row, and returns whether it was new. */
  addIsNew(columns: readonly ArrayLike<number>[], row: number): boolean {
    const { size } = this;
    return this.add(columns, row) === size;
  }

  private slotOf(columns: readonly ArrayLike<number>[], row: number): number {
    const { slots, keys, width } = this;
    const mask = slots.length - 1;
    let hash = 0;
    for (let column = 0; column < width; column++) hash = mix(hash, columns[column][row]);
    for (let slot = hash >>> Math.clz32(mask); ; slot = (slot + 1) & mask) {
      if (slots[slot] === 0) return slot;
      const start = (slots[slot] - 1) * width;
      let column = 0;
      while (column < width && keys[start + column] === columns[column][row]) column++;
      if (column === width) return slot;
    }
  }

  private grow(): void {
    const { width, size } = this;
    const keys = new Int32Array(2 * this.keys.length);
    keys.set(this.keys);
    const slots = new Int32Array(2 * this.slots.length);
    const mask = slots.length - 1;
    for (let number = 0; number < size; number++) {
      let hash = 0;
      for (let at = number * width; at < (number + 1) * width; at++) hash = mix(hash, keys[at]);
      let slot = hash >>> Math.clz32(mask);
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = number + 1;
    }
    this.keys = keys;
    this.slots = slots;
  }
}

function mix(hash: number, id: number): number {
  return Math.imul((hash ^ (hash >>> 15)) + id, 0x9e3779b1);
}
