/**
 * The texts of a B-tree page as they are stored: each is a start that it shares with the one before, and a tail. Most
 * reads want a few of a page's hundreds of texts, so each is put together only when it is asked for.
 */
export class FrontCoded {
  /** Those that were asked for so far. */
  readonly known: string[];

  /** The tail of the text at `at` lies in `tails` from `starts[at]` up to the next start. */
  constructor(
    private readonly tails: string,
    private readonly starts: Int32Array,
    private readonly shared: Int32Array,
  ) {
    this.known = new Array(shared.length);
  }

  /** Precondition: it is not known yet. */
  assemble(at: number): string {
    const { tails, starts, shared, known } = this;
    let text = tails.slice(starts[at], starts[at + 1]);
    for (let missing = shared[at], earlier = at - 1; missing > 0; earlier--) {
      if (known[earlier] !== undefined) return (known[at] = known[earlier].slice(0, missing) + text);
      if (shared[earlier] >= missing) continue;
      text = tails.slice(starts[earlier], starts[earlier] + missing - shared[earlier]) + text;
      missing = shared[earlier];
    }
    return (known[at] = text);
  }
}
