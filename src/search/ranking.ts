import type { ScoredLiterals } from './score.js';

/**
 * Gives out matches best first, and of equal ones the literal with the lower id. It is a heap, so the first few
 * cost one pass over all, and no sort.
 */
export class Ranking {
  /** Places in the matches. */
  private readonly heap: Int32Array;
  size: number;

  constructor(private readonly matches: ScoredLiterals) {
    this.size = matches.literals.length;
    this.heap = new Int32Array(this.size);
    for (let at = 0; at < this.size; at++) this.heap[at] = at;
    for (let at = (this.size >> 1) - 1; at >= 0; at--) this.sink(at);
  }

  /** The places of the next matches, `count` at most. */
  take(count: number): number[] {
    const places: number[] = [];
    while (places.length < count && this.size > 0) {
      places.push(this.heap[0]);
      this.heap[0] = this.heap[--this.size];
      this.sink(0);
    }
    return places;
  }

  private sink(at: number): void {
    const { heap, size } = this;
    const place = heap[at];
    for (let child; (child = 2 * at + 1) < size; at = child) {
      if (child + 1 < size && this.isBetter(heap[child + 1], heap[child])) child++;
      if (!this.isBetter(heap[child], place)) break;
      heap[at] = heap[child];
    }
    heap[at] = place;
  }

  private isBetter(a: number, b: number): boolean {
    const { literals, scores } = this.matches;
    return scores[a] > scores[b] || (scores[a] === scores[b] && literals[a] < literals[b]);
  }
}
