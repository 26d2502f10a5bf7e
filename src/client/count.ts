import type { LiveRun } from '../rpc/protocol.js';
import { type Liveness, type Refresh, subscribe } from './subscription.js';

/** How many items a read has. Each `await` counts anew, and nothing happens before the first. */
export class Count implements Promise<number> {
  readonly [Symbol.toStringTag]: string = 'Count';
  readonly #liveness: Liveness;
  readonly #count: Counter;

  /** @internal */
  constructor(liveness: Liveness, count: Counter) {
    this.#liveness = liveness;
    this.#count = count;
  }

  /** Counts, and makes the object awaitable. */
  then<Value = number, Recovered = never>(
    onCount?: ((count: number) => Value | PromiseLike<Value>) | null,
    onError?: ((error: unknown) => Recovered | PromiseLike<Recovered>) | null,
  ): Promise<Value | Recovered> {
    return this.#count().then(onCount, onError);
  }

  /** Counts, and handles a failure as a promise does. */
  catch<Recovered = never>(
    onError?: ((error: unknown) => Recovered | PromiseLike<Recovered>) | null,
  ): Promise<number | Recovered> {
    return this.then(null, onError);
  }

  /** Counts, and calls `onEnd` however that ends. */
  finally(onEnd?: (() => void) | null): Promise<number> {
    return this.then().finally(onEnd);
  }

  /** Calls `next` with the count as soon as it is known, and again whenever it changes. Returns the function that stops it. */
  subscribe(next: (count: number) => void, onError?: (error: unknown) => void): () => void {
    let shown: number | undefined;
    const refresh: Refresh<number> = async ({ signal, live, isFresh }) => {
      const count = await this.#count(signal, live);
      return count === shown && !isFresh ? undefined : (shown = count);
    };
    return subscribe(this.#liveness, refresh, next, onError);
  }
}

type Counter = (signal?: AbortSignal, live?: LiveRun) => Promise<number>;
