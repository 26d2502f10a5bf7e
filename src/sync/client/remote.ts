import type * as RDF from '@rdfjs/types';
import type { Caller } from '../../client/caller.js';
import { BOOLEAN, checkOptions } from '../../errors/options.js';
import { decodeQuads, decodeTerm } from '../../terms/objects/decode.js';
import type { Handle } from '../replica/attachment.js';
import { choiceOf, type Conflict, decodeConflict, encodeConflict, type Resolution } from './conflict.js';
import type { Driver } from './driver.js';
import { sync } from './operations.js';
import type { SyncReport } from './rounds.js';
import { checkWritable, type RejectedEdit, rejectedEditsOf, Synced } from './synced.js';

/** A local graph and its counterpart on a server. */
export class Remote extends Synced {
  /** The local graph's name. */
  readonly graph: RDF.Quad_Graph;
  /** The absolute URL of the document, the Graph Store or the endpoint. */
  readonly url: string;
  readonly #caller: Caller;
  readonly #handle: Handle;
  readonly #driver: Driver;

  /** @internal */
  constructor(caller: Caller, url: string, handle: Handle, driver: Driver) {
    super(driver);
    this.graph = decodeTerm(handle.graph) as RDF.Quad_Graph;
    this.url = url;
    this.#caller = caller;
    this.#handle = handle;
    this.#driver = driver;
  }

  /** The local edits that the server does not have yet. Undoing an edit takes it off. */
  async pending(): Promise<{ added: RDF.Quad[]; removed: RDF.Quad[] }> {
    const { added, removed } = await this.#caller.call(sync.read('pendingEdits'), this.#handle);
    return { added: decodeQuads(added), removed: decodeQuads(removed) };
  }

  /** The pending edits that the server will not take, each with the cause. */
  rejected(): Promise<RejectedEdit[]> {
    return rejectedEditsOf(this.#caller, this.#handle);
  }

  /** The conflicts in which both sides' changes were kept, until they are resolved or one of their values is removed. */
  async conflicts(): Promise<Conflict[]> {
    return (await this.#caller.call(sync.read('listConflicts'), this.#handle)).map(decodeConflict);
  }

  /** Decides among a conflict's values, as a local edit, and takes it off the list. One that is gone changes nothing. */
  async resolve(conflict: Conflict, resolution: Resolution): Promise<void> {
    const request = { ...this.#handle, conflict: encodeConflict(conflict), choice: choiceOf(resolution) };
    await this.#caller.call(sync.write('resolveConflict'), request);
    await this.#driver.changed();
  }

  /** After the server has deleted the resource: creates it again from the local graph. */
  async recreate(): Promise<SyncReport> {
    checkWritable(this.#driver);
    await this.#driver.withSyncLock(() => this.#caller.call(sync.write('recreateRemote'), this.#handle));
    return this.sync();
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
}
