import { Caller } from '../client/caller.js';
import { core } from '../client/operations.js';
import { Reader } from './reader.js';

// Where `await using` is compiled for an engine without it, compilers look for this registered symbol.
(Symbol as { asyncDispose?: symbol }).asyncDispose ??= Symbol.for('Symbol.asyncDispose');

/** The store as it was at one moment. It keeps that revision's pages from being reclaimed until it is closed. */
export class Snapshot extends Reader implements AsyncDisposable {
  readonly revision: number;
  readonly #release: () => Promise<void>;

  /** @internal */
  constructor(caller: Caller, revision: number, release: () => Promise<void>) {
    super(caller);
    this.revision = revision;
    this.#release = release;
  }

  /** Reads that have started go on to their end. */
  close(): Promise<void> {
    return this.#release();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}

export async function takeSnapshot(store: Caller): Promise<Snapshot> {
  const cursor = store.cursor(core.read('snapshot'), {});
  const { value } = await cursor.next();
  return new Snapshot(new Caller(store.channel, 'snapshot', cursor.id), value!, cursor.cancel);
}
