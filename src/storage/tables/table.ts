import { applyDelta, type Delta, compose, isEmptyDelta } from '../runs/delta.js';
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

/** An immutable sorted set: a stored tree, and an overlay in memory of what has changed since it was written. */
export class Table<R extends Run<R>> {
  readonly type: RunType<R>;
  readonly size: number;

  /** `latest` follows `earlier`. Joining them copies both, so that waits until the overlay is needed. */
  constructor(
    readonly source: PageSource,
    readonly root: Root,
    private earlier: Delta<R>,
    private latest?: Delta<R>,
  ) {
    this.type = earlier.added.type;
    this.size = root.count + growthOf(earlier) + (latest ? growthOf(latest) : 0);
  }

  get overlay(): Delta<R> {
    this.settle();
    return this.earlier;
  }

  /** Does now what the next read would have to. */
  settle(): void {
    if (this.latest) this.earlier = compose(this.earlier, this.latest);
    this.latest = undefined;
  }

  changed(change: Delta<R>): Table<R> {
    return new Table(this.source, this.root, this.overlay, change);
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
    const { added, removed } = this.overlay;
    if (this.root.count === 0) return intersection(added, probes);
    const stored = this.type.builder(probes.length);
    const cursor = new LeafCursor(this.source, this.root, { lows: probes, highs: probes }, MAX_READ_AHEAD);
    for (let visit; (visit = await cursor.next());) {
      const { run } = visit.node;
      forEachMatch(run, probes, visit.first, visit.end, (place) => stored.push(run, place, place + 1));
    }
    return union(difference(stored.finish(), removed), intersection(added, probes));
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
    const { added, removed } = this.overlay;
    const ranks: number[] = [];
    const cursor = new LeafCursor(this.source, this.root, { lows: probes, highs: probes }, MAX_READ_AHEAD);
    for (let visit; (visit = await cursor.next());) {
      const { run } = visit.node;
      for (let at = visit.first, place = 0; at < visit.end; at++) {
        place = gallop(run, probes, at, place, run.length);
        ranks.push(visit.offset + place + lowerBound(added, probes, at) - lowerBound(removed, probes, at));
      }
    }
    return ranks;
  }

  /** The leaf with the overlay applied, as far as the visit's ranges go. Most leaves need no copy. */
  private patch(leaf: R, visit: LeafVisit<R>, { lows, highs }: Ranges<R>): R {
    if (isEmptyDelta(this.overlay)) return leaf;
    const within = (run: R): R => {
      const from = visit.lower ? lowerBound(run, visit.lower, visit.lowerAt) : 0;
      const to = visit.upper ? lowerBound(run, visit.upper, visit.upperAt, from) : run.length;
      return slice(
        run,
        lowerBound(run, lows, visit.first, from, to),
        lowerBound(run, highs, visit.end - 1, from, to),
      );
    };
    const change = { added: within(this.overlay.added), removed: within(this.overlay.removed) };
    return isEmptyDelta(change) ? leaf : applyDelta(within(leaf), change);
  }
}

function growthOf<R extends Run<R>>({ added, removed }: Delta<R>): number {
  return added.length - removed.length;
}

function findSpans<R extends Run<R>>(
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
