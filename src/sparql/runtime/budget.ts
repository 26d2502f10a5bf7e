import { SixfoldError } from '../../errors/error.js';

/** Counts the memory that one query holds for sorting, grouping and joining. The figures are estimates. */
export class Budget {
  private used = 0;

  constructor(private readonly limit: number) {}

  get left(): number {
    return this.limit - this.used;
  }

  /** A negative amount gives memory back. */
  charge(bytes: number): void {
    this.used += bytes;
    if (this.used > this.limit) throw overBudget(this.limit);
  }

  /** A share for something whose size changes. Setting it to zero gives everything back. */
  share(): (bytes: number) => void {
    let held = 0;
    return (bytes) => {
      const more = bytes - held;
      held = bytes;
      if (more > 0) this.charge(more);
      else this.used += more;
    };
  }
}

export function overBudget(limit: number): SixfoldError {
  return new SixfoldError(
    'LIMIT',
    `The query needs more than its ${limit} bytes of memory. Narrow it, add a LIMIT, or raise limits.queryBytes.`,
  );
}
