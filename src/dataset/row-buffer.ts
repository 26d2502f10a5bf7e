/** Collects arrays of ids, to be taken out joined. */
export class RowBuffer {
  private readonly parts: Int32Array[] = [];
  cellCount = 0;

  push(cells: Int32Array): void {
    this.parts.push(cells);
    this.cellCount += cells.length;
  }

  /** Removes the first `count` cells, or all, and returns them as one array, which may be one that was pushed. */
  take(count = this.cellCount): Int32Array {
    if (this.parts.length === 1 && count >= this.cellCount) {
      this.cellCount = 0;
      return this.parts.pop()!;
    }
    const cells = new Int32Array(Math.min(count, this.cellCount));
    let used = 0;
    for (let filled = 0; filled < cells.length;) {
      const part = this.parts[used];
      const length = Math.min(part.length, cells.length - filled);
      cells.set(length === part.length ? part : part.subarray(0, length), filled);
      filled += length;
      if (length === part.length) used++;
      else this.parts[used] = part.subarray(length);
    }
    this.parts.splice(0, used);
    this.cellCount -= cells.length;
    return cells;
  }
}
