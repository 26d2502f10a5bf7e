/** Runs jobs one at a time, in the order they were given. A job's failure is its caller's alone. */
export class Serial {
  private last: Promise<unknown> = Promise.resolve();

  run<T>(job: () => Promise<T>): Promise<T> {
    const result = this.last.then(job);
    this.last = result.then(ignore, ignore);
    return result;
  }

  /** Resolves when the jobs given so far have ended. */
  async drained(): Promise<void> {
    await this.last;
  }
}

/** For `catch`, where a failure is reported elsewhere or the work is simply tried again later. */
export function ignore(): void {}
