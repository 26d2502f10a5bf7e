import { hasCode } from '../../errors/error.js';

const MAX_LISTED = 100;

/** What a verification has found. Past a limit, problems are only counted. */
export class Problems {
  count = 0;
  private readonly listed: string[] = [];

  add(problem: string): void {
    if (++this.count <= MAX_LISTED) this.listed.push(problem);
  }

  /** Runs a check. Damage that stops it becomes a problem; every other failure is thrown. */
  async guard<T>(check: () => Promise<T>): Promise<T | undefined> {
    try {
      return await check();
    } catch (error) {
      if (!hasCode(error, 'CORRUPT')) throw error;
      if (!this.listed.includes(error.message)) this.add(error.message);
      return undefined;
    }
  }

  list(): string[] {
    const unlisted = this.count - this.listed.length;
    return unlisted > 0 ? [...this.listed, `There are ${unlisted} more problems.`] : this.listed;
  }
}
