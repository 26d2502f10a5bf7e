/** Seeded choices: a linear congruential generator, of which only the high bits count. */
export class Random {
  constructor(seed) {
    this.state = Math.imul(seed + 1, 0x9e3779b1) >>> 0;
  }

  below(limit) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * limit);
  }

  chance(percent) {
    return this.below(100) < percent;
  }

  pick(items) {
    return items[this.below(items.length)];
  }

  /** Up to `most` results of `make`. */
  some(most, make) {
    return Array.from({ length: this.below(most + 1) }, make);
  }
}
