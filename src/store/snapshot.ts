import { Caller } from '../client/caller.js';
import { core } from '../client/operations.js';
import { Reader } from './reader.js';

// Where `await using` is compiled for an engine without it, compilers look for this registered symbol.
(Symbol as { asyncDispose?: symbol }).asyncDispose ??= Symbol.for('Symbol.asyncDispose');

/** The store as it was at one moment. Close it when you are done, since it keeps removed data from being reclaimed. */
export class Snapshot extends Reader implements AsyncDisposable {
  /** The revision that it sees. */
  readonly revision: number;
  readonly #release: () => Promise<void>;

  /** @internal */
  constructor(caller: Caller, revision: number, release: () => Promise<void>) {
    super(caller);
    this.revision = revision;
    this.#release = release;
  }

  /** Releases the revision. Reads that have started go on to their end. */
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
