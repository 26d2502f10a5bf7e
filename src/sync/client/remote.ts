import type * as RDF from '@rdfjs/types';
import type { Caller } from '../../client/caller.js';
import { SixfoldError } from '../../errors/error.js';
import { BOOLEAN, checkOptions } from '../../errors/options.js';
import { decodeQuads, decodeTerm } from '../../terms/objects/decode.js';
import { encodeTerm } from '../../terms/objects/encode.js';
import type { Handle } from '../replica/attachment.js';
import { type Conflict, decodeConflict, type Resolution, valuesOf } from './conflict.js';
import type { Driver } from './driver.js';
import { sync } from './operations.js';
import type { SyncReport } from './rounds.js';
import type { StartOptions } from './schedule.js';
import type { RemoteStatus } from './status.js';

/** A local graph and its counterpart on a server. */
export class Remote {
  readonly graph: RDF.Quad_Graph;
  readonly url: string;
  readonly #caller: Caller;
  readonly #handle: Handle;
  readonly #driver: Driver;

  /** @internal */
  constructor(caller: Caller, url: string, driver: Driver) {
    this.graph = decodeTerm(driver.handle.graph) as RDF.Quad_Graph;
    this.url = url;
    this.#caller = caller;
    this.#handle = driver.handle;
    this.#driver = driver;
  }

  get status(): RemoteStatus {
    return this.#driver.status;
  }

  /** Calls `listener` with each new status. Returns the function that stops it. */
  onStatus(listener: (status: RemoteStatus) => void): () => void {
    return this.#driver.listen(listener);
  }

  /** Merges the server's changes into the graph, in one commit. */
  pull(): Promise<SyncReport> {
    return this.#driver.round({ pulls: true, pushes: false, isUse: true });
  }

  /** Sends the pending edits, after a pull. With none it does nothing. */
  async push(): Promise<SyncReport> {
    this.#checkWritable();
    return this.#driver.round({ pulls: false, pushes: true, isUse: true });
  }

  /** Pulls, and then pushes what is pending. */
  sync(): Promise<SyncReport> {
    return this.#driver.round({ pulls: true, pushes: !this.#driver.isReadOnly, isUse: true });
  }

  /** The local edits that the server does not have yet. */
  async pending(): Promise<{ added: RDF.Quad[]; removed: RDF.Quad[] }> {
    const { added, removed } = await this.#caller.call(sync.read('pendingEdits'), this.#handle);
    return { added: decodeQuads(added), removed: decodeQuads(removed) };
  }

  /** The conflicts in which both sides' changes were kept, until they are resolved or one of their values is removed. */
  async conflicts(): Promise<Conflict[]> {
    return (await this.#caller.call(sync.read('listConflicts'), this.#handle)).map(decodeConflict);
  }

  /** Gives a conflict's subject and predicate their values, as a local edit, and takes it off the list. */
  async resolve(conflict: Conflict, resolution: Resolution): Promise<void> {
    const [subject, predicate] = [
      encodeTerm(conflict?.subject, 'subject'),
      encodeTerm(conflict.predicate, 'predicate'),
    ];
    await this.#caller.call(sync.write('resolveConflict'), {
      ...this.#handle,
      subject,
      predicate,
      values: valuesOf(conflict, resolution),
    });
    await this.#driver.changed();
  }

  /** After the server has deleted the resource: creates it again from the local graph. */
  async recreate(): Promise<SyncReport> {
    this.#checkWritable();
    await this.#driver.withSyncLock(() => this.#caller.call(sync.write('recreateRemote'), this.#handle));
    return this.sync();
  }

  /** Syncs now, after each local edit, on coming online and at an interval, until `stop`. Failures show in `status`. */
  start(options: StartOptions = {}): void {
    this.#driver.start(options);
  }

  /** A round that has begun still ends. */
  stop(): void {
    this.#driver.stop();
  }

  /** Forgets the server and what was pending. The graph's quads stay, unless `clear` is set. */
  async detach(options: { clear?: boolean } = {}): Promise<void> {
    checkOptions('detach', options, { clear: BOOLEAN });
    await this.#caller.call(sync.write('detachRemote'), {
      ...this.#handle,
      removesQuads: options.clear ?? false,
    });
    await this.#driver.changed();
  }

  #checkWritable(): void {
    if (this.#driver.isReadOnly) throw new SixfoldError('INVALID_ARGUMENT', 'This remote is read-only.');
  }
}
