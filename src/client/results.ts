import { describe } from '../errors/describe.js';
import { SixfoldError } from '../errors/error.js';

/** Starts one run, which yields at most `limit` items in batches that are not empty. */
export type Run<T> = (limit: number | undefined) => AsyncGenerator<T[], void>;

/** The items of a read. Nothing happens until they are asked for, and each run sees one revision of the store. */
export class Results<T> implements AsyncIterable<T> {
  readonly #run: Run<T>;
  readonly #limit: number | undefined;

  /** @internal */
  constructor(run: Run<T>, limit?: number) {
    this.#run = run;
    this.#limit = limit;
  }

  /** The items, an array at a time: the quickest way through many. */
  batches(): AsyncIterableIterator<T[]> {
    return this.#run(this.#limit);
  }

  async toArray(): Promise<T[]> {
    const items: T[] = [];
    for await (const batch of this.batches()) for (const item of batch) items.push(item);
    return items;
  }

  /** The first item, or undefined if there is none. */
  async first(): Promise<T | undefined> {
    return (await this.limit(1).toArray())[0];
  }

  /** The same read, which stops after `count` items. */
  limit(count: number): Results<T> {
    return new Results(this.#run, this.narrowedLimit(count));
  }

  async *[Symbol.asyncIterator](): AsyncIterableIterator<T> {
    for await (const batch of this.batches()) for (const item of batch) yield item;
  }

  /** @internal */
  protected narrowedLimit(count: number): number {
    if (count >= 0 && (Number.isInteger(count) || count === Infinity))
      return Math.min(count, this.#limit ?? Infinity);
    throw new SixfoldError(
      'INVALID_ARGUMENT',
      `A limit must be a whole number from 0 up, not ${describe(count)}.`,
    );
  }
}
