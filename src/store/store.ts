import { backup, type BackupOptions } from '../backup/client.js';
import type { Caller } from '../client/caller.js';
import { type Change, listenForChanges } from '../client/changes.js';
import { CLOSE, core } from '../client/operations.js';
import type { Stats } from '../engine/maintenance.js';
import { SixfoldError } from '../errors/error.js';
import { compact, verify } from '../recovery/client.js';
import type { Verification } from '../recovery/feature.js';
import { createTextIndex, dropTextIndex, type TextIndexOptions } from '../search/client.js';
import { ignore } from '../tasks/serial.js';
import { type Snapshot, takeSnapshot } from './snapshot.js';
import { runTransaction, type Transaction } from './transaction.js';
import { Writer } from './writer.js';

/**
 * An open store, which `openStore` gives. Each write is one commit: it resolves once IndexedDB reports it complete,
 * and changes nothing if it fails.
 */
export class Store extends Writer implements AsyncDisposable {
  /** The name that it was opened with. */
  readonly name: string;
  readonly #caller: Caller;
  #closing: Promise<void> | undefined;

  /** @internal */
  constructor(caller: Caller, name: string) {
    super(caller);
    this.#caller = caller;
    this.name = name;
  }

  /**
   * Runs `work` with no other write in between, in any tab, and resolves to what it returns. All of its writes are
   * committed, or none if it throws. It may await anything but a write on the store itself.
   *
   * @example
   * await store.transaction(async (tx) => {
   *   await tx.removeMatching(ex.ada, ex.name);
   *   await tx.insert(ex.ada, ex.name, 'Ada King');
   * });
   */
  transaction<T>(work: (tx: Transaction) => Promise<T> | T): Promise<T> {
    return runTransaction(this.#caller, work);
  }

  /**
   * A reader that keeps seeing the store as it is now, until it is closed.
   *
   * @example
   * const before = await store.snapshot();
   * await store.removeMatching(ex.ada);
   * console.log(await before.count(ex.ada)); // 2
   * await before.close();
   */
  snapshot(): Promise<Snapshot> {
    return takeSnapshot(this.#caller);
  }

  /**
   * Calls `listener` for each commit that changes the quads, from any tab, in order. Returns the function that stops
   * it.
   *
   * @example
   * const stop = store.onChange((change) => {
   *   if (!change.reset) document.title = `${change.added.length} added`;
   * });
   * stop();
   */
  onChange(listener: (change: Change) => void, onError?: (error: unknown) => void): () => void {
    return listenForChanges(this.#caller, listener, onError);
  }

  /**
   * Indexes literals for `search`: those that are there, and all later ones. With the same predicates it changes
   * nothing, so call it at every start. With others it replaces the index.
   *
   * @example
   * await store.createTextIndex({ predicates: [ex.name, ex.title] });
   */
  createTextIndex(options?: TextIndexOptions): Promise<void> {
    return createTextIndex(this.#caller, options);
  }

  /** Removes the text index, if there is one. */
  dropTextIndex(): Promise<void> {
    return dropTextIndex(this.#caller);
  }

  /**
   * The whole store as a stream of bytes for `restoreStore`, as it is when the stream is first read.
   *
   * @example
   * const file = await new Response(store.backup()).blob();
   */
  backup(options?: BackupOptions): ReadableStream<Uint8Array<ArrayBuffer>> {
    return backup(this.#caller, options);
  }

  /**
   * Counts what the store holds, and what this connection has done.
   *
   * @example
   * console.log((await store.stats()).quads); // 11
   */
  stats(): Promise<Stats> {
    return this.#caller.call(core.read('stats'), {});
  }

  /** Reads everything that is stored, and checks it against its checksums and against itself. */
  verify(): Promise<Verification> {
    return verify(this.#caller);
  }

  /**
   * Rewrites the store as tightly as it can. Once older readers are done, no record holds removed data. Space also
   * comes back without it.
   */
  compact(): Promise<void> {
    return compact(this.#caller);
  }

  /**
   * Asks the browser never to evict this site's data, and resolves to whether it agreed. It gives false in a worker,
   * in an insecure context and under Node.
   */
  async requestPersistence(): Promise<boolean> {
    return (await globalThis.navigator?.storage?.persist?.().catch(ignore)) ?? false;
  }

  /**
   * Commits the small writes that are pending, ends other work with `CLOSED`, and stops the worker. It may be called
   * more than once, and `await using` calls it.
   */
  close(): Promise<void> {
    const { channel } = this.#caller;
    channel.isClosing = true;
    return (this.#closing ??= channel
      .call(CLOSE, {})
      .catch(ignore)
      .then(() => channel.fail(new SixfoldError('CLOSED', 'The store is closed.'))));
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
