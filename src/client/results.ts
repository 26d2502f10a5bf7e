import { describe } from '../errors/describe.js';
import { SixfoldError } from '../errors/error.js';
import { aborted } from '../rpc/channel.js';
import type { LiveRun } from '../rpc/protocol.js';
import { Opaque } from '../tasks/opaque.js';
import { Count } from './count.js';
import { type Liveness, type Refresh, subscribe } from './subscription.js';

/** Where the items of a read come from. */
export interface Source<T> extends Liveness {
  /** Starts one run, which yields at most `limit` items in batches that are not empty. `signal` cancels it. */
  run(limit: number | undefined, signal?: AbortSignal): AsyncGenerator<T[], void>;
  /** Counts the items. It may stop at `limit`. */
  count(limit: number | undefined, signal?: AbortSignal, live?: LiveRun): Promise<number>;
  /** Makes what keeps one subscription up to date. `read` runs the whole read again. */
  follow(limit: number | undefined, read: (signal: AbortSignal) => Promise<T[]>): Refresh<T[]>;
  /** Throws if these are too many to hold in one array. */
  checkSize?(items: readonly T[]): void;
  /** For the triples of a graph, its name or the matcher of its union. */
  readonly graphs?: unknown;
}

/**
 * The items of a read, for `for await` or one of these methods. Nothing is read until they are asked for, and each run
 * sees one revision of the store.
 */
export class Results<T> extends Opaque implements AsyncIterable<T> {
  readonly #source: Source<T>;
  readonly #limit: number | undefined;

  /** @internal */
  constructor(source: Source<T>, limit?: number) {
    super();
    this.#source = source;
    this.#limit = limit;
  }

  /** @internal */
  static graphsOf(results: Results<unknown>): unknown {
    return results.#source.graphs;
  }

  /** The items, an array at a time: the quickest way through many. */
  batches(): AsyncIterableIterator<T[]> {
    return this.#source.run(this.#limit);
  }

  /** All the items. */
  toArray(): Promise<T[]> {
    return this.#collect();
  }

  async #collect(signal?: AbortSignal): Promise<T[]> {
    const items: T[] = [];
    for await (const batch of this.#source.run(this.#limit, signal)) {
      for (const item of batch) items.push(item);
      this.#source.checkSize?.(items);
    }
    return items;
  }

  /** The first item, or undefined if there is none. */
  async first(): Promise<T | undefined> {
    return (await this.limit(1).toArray())[0];
  }

  /** How many items there are, without reading them. Await it, or subscribe to it. */
  count(): Count {
    const limit = this.#limit;
    return new Count(this.#source, async (signal, live) =>
      Math.min(await this.#source.count(limit, signal, live), limit ?? Infinity),
    );
  }

  /** The same read, which stops after `count` items. */
  limit(count: number): Results<T> {
    return new Results(this.#source, narrowLimit(this.#limit, count));
  }

  /**
   * Calls `next` with all the items as soon as they are read, and again whenever a commit in any tab changes them.
   * `onError` hears of a run that fails, and of what `next` throws. Returns the function that stops it.
   *
   * @example
   * const stop = notes.all().subscribe((all) => (document.title = `${all.length} notes`));
   * stop();
   */
  subscribe(next: (items: T[]) => void, onError?: (error: unknown) => void): () => void {
    return subscribe(
      this.#source,
      this.#source.follow(this.#limit, (signal) => this.#collect(signal)),
      next,
      onError,
    );
  }

  async *[Symbol.asyncIterator](): AsyncIterableIterator<T> {
    const { signal } = this.#source;
    for await (const batch of this.batches()) {
      for (const item of batch) {
        if (signal?.aborted) throw aborted(signal);
        yield item;
      }
    }
  }
}

/**
 * For a read that is run again in full. `keyOf` gives a text that is the same for two items exactly when they are equal.
 * Another order is another result if the watch says so.
 */
export function byRerunning<T>(keyOf: (item: T) => string): Source<T>['follow'] {
  return (_limit, read) => {
    let shown: string[] = [];
    return async ({ signal, isFresh, isOrdered }) => {
      const items = await read(signal);
      const [before, keys] = [shown, items.map(keyOf)];
      shown = isOrdered ? keys : keys.sort();
      const isSame = before.length === keys.length && before.every((key, at) => key === keys[at]);
      return isSame && !isFresh ? undefined : items;
    };
  };
}

export function narrowLimit(limit: number | undefined, count: number): number {
  if (count >= 0 && (Number.isInteger(count) || count === Infinity))
    return Math.min(count, limit ?? Infinity);
  throw new SixfoldError(
    'INVALID_ARGUMENT',
    `A limit must be a whole number from 0 up, not ${describe(count)}.`,
  );
}
