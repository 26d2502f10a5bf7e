import { applyDelta, type Delta, compose, emptyDelta, isEmptyDelta } from '../runs/delta.js';
import {
  difference,
  forEachMatch,
  gallop,
  intersection,
  lowerBound,
  type Run,
  type RunType,
  slice,
  union,
} from '../runs/run.js';
import { LeafCursor, MAX_READ_AHEAD, type Ranges, type LeafVisit } from '../btree/leaf-cursor.js';
import type { PageSource, Root } from '../btree/node.js';

/** Entries that a scan found. */
export interface Found<R> {
  readonly run: R;
  /** Three numbers for each stretch of `run` that lies in a range: which range, from where, up to where. */
  readonly spans: number[];
}

/** The most entries of the recent changes. */
const MAX_RECENT = 64;

/** An immutable sorted set: a stored tree, and an overlay in memory of what has changed since it was written. */
export class Table<R extends Run<R>> {
  readonly type: RunType<R>;
  readonly size: number;
  /** Those of `older` and `recent` that are not empty. */
  private readonly layers: readonly Delta<R>[];
  private whole: Delta<R> | undefined;

  /** The overlay is `older` and then `recent`. They are apart so that a small change need not copy a long overlay. */
  constructor(
    readonly source: PageSource,
    readonly root: Root,
    private readonly older: Delta<R>,
    private readonly recent = emptyDelta(older.added.type),
  ) {
    this.type = older.added.type;
    this.layers = [older, recent].filter((layer) => !isEmptyDelta(layer));
    this.size = this.layers.reduce(
      (size, { added, removed }) => size + added.length - removed.length,
      root.count,
    );
  }

  get overlay(): Delta<R> {
    return (this.whole ??= compose(this.older, this.recent));
  }

  changed(change: Delta<R>): Table<R> {
    const { source, root, older } = this;
    const recent = compose(this.recent, change);
    return recent.added.length + recent.removed.length > MAX_RECENT
      ? new Table(source, root, compose(older, recent))
      : new Table(source, root, older, recent);
  }

  /** The change from another table's overlay to this one's. */
  overlaySince(other: Table<R>): Delta<R> {
    const [from, to] =
      other.older === this.older ? [other.recent, this.recent] : [other.overlay, this.overlay];
    return compose({ added: from.removed, removed: from.added }, to);
  }

  /** Brings the root page into the cache. */
  async preload(): Promise<void> {
    if (this.root.count > 0) await this.source.load(this.type, [this.root.page]);
  }

  /** The entries in the ranges, in order, a leaf at a time. `isBackwards` turns round the order of the leaves alone. */
  async *scan(ranges: Ranges<R>, readAhead = 2, isBackwards = false): AsyncGenerator<Found<R>> {
    const cursor = new LeafCursor(this.source, this.root, ranges, readAhead, isBackwards);
    for (let visit; (visit = await cursor.next());) {
      const run = this.patch(visit.node.run, visit, ranges);
      const spans = findSpans(run, ranges, visit.first, visit.end);
      if (spans.length > 0) yield { run, spans };
    }
  }

  /** The table's entries that equal one of the probes. */
  async find(probes: R): Promise<R> {
    let found = this.root.count === 0 ? this.type.empty : await this.findStored(probes);
    for (const { added, removed } of this.layers)
      found = union(difference(found, removed), intersection(added, probes));
    return found;
  }

  private async findStored(probes: R): Promise<R> {
    const stored = this.type.builder(probes.length);
    const cursor = new LeafCursor(this.source, this.root, { lows: probes, highs: probes }, MAX_READ_AHEAD);
    for (let visit; (visit = await cursor.next());) {
      const { run } = visit.node;
      forEachMatch(run, probes, visit.first, visit.end, (place) => stored.push(run, place, place + 1));
    }
    return stored.finish();
  }

  /** How many entries each range holds. Reads only the leaves in which ranges start or end. */
  async counts({ lows, highs }: Ranges<R>): Promise<number[]> {
    const bounds = this.type.builder(2 * lows.length);
    for (let range = 0; range < lows.length; range++) {
      bounds.push(lows, range, range + 1);
      bounds.push(highs, range, range + 1);
    }
    const ranks = await this.ranks(bounds.finish());
    return Array.from({ length: lows.length }, (_, range) => ranks[2 * range + 1] - ranks[2 * range]);
  }

  /** How many entries lie below each probe. The probes are sorted, and may repeat. */
  private async ranks(probes: R): Promise<number[]> {
    const ranks: number[] = [];
    const cursor = new LeafCursor(this.source, this.root, { lows: probes, highs: probes }, MAX_READ_AHEAD);
    for (let visit; (visit = await cursor.next());) {
      const { run } = visit.node;
      for (let at = visit.first, place = 0; at < visit.end; at++) {
        place = gallop(run, probes, at, place, run.length);
        let rank = visit.offset + place;
        for (const { added, removed } of this.layers)
          rank += lowerBound(added, probes, at) - lowerBound(removed, probes, at);
        ranks.push(rank);
      }
    }
    return ranks;
  }

  /** The leaf with the overlay applied, as far as the visit's ranges go. Most leaves need no copy. */
  private patch(leaf: R, visit: LeafVisit<R>, { lows, highs }: Ranges<R>): R {
    if (this.layers.length === 0) return leaf;
    const within = (run: R): R => {
      const from = visit.lower ? lowerBound(run, visit.lower, visit.lowerAt) : 0;
      const to = visit.upper ? lowerBound(run, visit.upper, visit.upperAt, from) : run.length;
      return slice(
        run,
        lowerBound(run, lows, visit.first, from, to),
        lowerBound(run, highs, visit.end - 1, from, to),
      );
    };
    let patched = leaf;
    for (const { added, removed } of this.layers) {
      const change = { added: within(added), removed: within(removed) };
      if (!isEmptyDelta(change)) patched = applyDelta(within(patched), change);
    }
    return patched;
  }
}

/** The stretches of a run that lie in the ranges from `first` up to `end`. */
export function findSpans<R extends Run<R>>(
  run: R,
  { lows, highs }: Ranges<R>,
  first: number,
  end: number,
): number[] {
  const spans: number[] = [];
  for (let range = first, to = 0; range < end && to < run.length; range++) {
    const from = gallop(run, lows, range, to, run.length);
    to = gallop(run, highs, range, from, run.length);
    if (from < to) spans.push(range, from, to);
  }
  return spans;
}
