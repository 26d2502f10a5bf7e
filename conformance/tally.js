/** Counts the outcomes of tests. */
export class Tally {
  passed = 0;
  /** Of those passed. */
  lenient = 0;
  excepted = 0;
  failed = 0;

  get size() {
    return this.passed + this.excepted + this.failed;
  }

  /** Returns what is wrong, if the outcome fails the run. A listed exception does so by passing. */
  add({ problem, lenient }, isListed) {
    if (Boolean(problem) !== isListed) {
      this.failed++;
      return problem ?? 'It passes, so it does not belong among the exceptions.';
    }
    if (isListed) this.excepted++;
    else this.passed++;
    if (lenient) this.lenient++;
    return undefined;
  }

  merge(other) {
    for (const count of Object.keys(this)) this[count] += other[count];
  }

  toString() {
    const lenient = this.lenient > 0 ? ` (${this.lenient} with numbers compared by value)` : '';
    return `${this.passed} of ${this.size} passed${lenient}, ${this.excepted} excepted, ${this.failed} failed`;
  }
}
