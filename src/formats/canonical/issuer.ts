import type { Issuer } from 'rdf-canonize/lib/RDFC10.js';

/** A step is a quad that is hashed. A label that is looked up or copied costs this much of one. */
const LOOK_UP_STEPS = 1 / 32;

/**
 * Issues RDFC-1.0's temporary labels. The algorithm copies its issuer at every node, which with the library's own makes
 * a list of equal values cubic. Here a copy shares the labels, of which it sees the first `count`, until two differ.
 */
export class SharingIssuer implements Issuer {
  /** `spend` is told of the work that is done. */
  constructor(
    private readonly spend: (steps: number) => void,
    private numbers = new Map<string, number>(),
    private count = 0,
  ) {}

  clone(): Issuer {
    return new SharingIssuer(this.spend, this.numbers, this.count);
  }

  hasId(label: string): boolean {
    return (this.numbers.get(label) ?? Infinity) < this.count;
  }

  getId(label: string): string {
    this.spend(LOOK_UP_STEPS);
    if (!this.hasId(label)) {
      if (this.numbers.size > this.count) {
        this.spend(this.count * LOOK_UP_STEPS);
        this.numbers = new Map(this.getOldIds().map((own, number) => [own, number]));
      }
      this.numbers.set(label, this.count++);
    }
    return `b${this.numbers.get(label)}`;
  }

  getOldIds(): string[] {
    return [...this.numbers.keys()].slice(0, this.count);
  }
}
