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

/** An open store. Each write is one atomic commit, and resolves once IndexedDB reports it complete. */
export class Store extends Writer implements AsyncDisposable {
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
   * Runs `work` with no other write in between, in any tab, and commits all of its writes or none. It may await
   * anything but a write on the store itself.
   */
  transaction<T>(work: (tx: Transaction) => Promise<T> | T): Promise<T> {
    return runTransaction(this.#caller, work);
  }

  /** A reader that stays at the current revision until it is closed. */
  snapshot(): Promise<Snapshot> {
    return takeSnapshot(this.#caller);
  }

  /** Calls `listener` for each commit that changes the quads, in any tab, in order. Returns the function that stops it. */
  onChange(listener: (change: Change) => void, onError?: (error: unknown) => void): () => void {
    return listenForChanges(this.#caller, listener, onError);
  }

  /** Indexes literals for `search`: those that are there, and all later ones. Repeating the call changes nothing. */
  createTextIndex(options?: TextIndexOptions): Promise<void> {
    return createTextIndex(this.#caller, options);
  }

  /** Removes the text index, if there is one. */
  dropTextIndex(): Promise<void> {
    return dropTextIndex(this.#caller);
  }

  /** The whole store as bytes for `restoreStore`, at the revision that it has when the stream is first read. */
  backup(options?: BackupOptions): ReadableStream<Uint8Array<ArrayBuffer>> {
    return backup(this.#caller, options);
  }

  stats(): Promise<Stats> {
    return this.#caller.call(core.read('stats'), {});
  }

  /** Reads everything that is stored, and checks it against its checksums and against itself. */
  verify(): Promise<Verification> {
    return verify(this.#caller);
  }

  /** Rewrites the store into full pages, leaving no trace of removed data once its readers are done. */
  compact(): Promise<void> {
    return compact(this.#caller);
  }

  /** Asks the browser never to evict this site's data, and resolves to whether it agreed. Works on a page only. */
  async requestPersistence(): Promise<boolean> {
    return (await globalThis.navigator?.storage?.persist?.().catch(ignore)) ?? false;
  }

  /** Lets the writes that have all their input finish, ends everything else with `CLOSED`, and stops the worker. */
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
