import type * as RDF from '@rdfjs/types';
import type { Caller } from '../../client/caller.js';
import { SixfoldError } from '../../errors/error.js';
import { Opaque } from '../../tasks/opaque.js';
import { QuadBatcher } from '../../terms/batch.js';
import { decodeQuads } from '../../terms/objects/decode.js';
import type { Handle } from '../replica/attachment.js';
import type { EncodedTriple } from '../replica/triples.js';
import type { Driver } from './driver.js';
import { sync } from './operations.js';
import type { SyncReport } from './rounds.js';
import type { StartOptions } from './schedule.js';
import type { RemoteStatus } from './status.js';

/** Pending edits that belong together, and that the server will not take. */
export interface RejectedEdit {
  /** The quads that the edit adds. */
  readonly added: RDF.Quad[];
  /** The quads that it removes. */
  readonly removed: RDF.Quad[];
  /** Why the server refused it. */
  readonly error: SixfoldError;
}

/** What a remote and a container have in common. */
export abstract class Synced extends Opaque {
  readonly #driver: Driver;

  /** @internal */
  constructor(driver: Driver) {
    super();
    this.#driver = driver;
  }

  /** How syncing is going. It is a new object whenever something in it changes. */
  get status(): RemoteStatus {
    return this.#driver.status;
  }

  /** Calls `listener` with each new status. Returns the function that stops it. */
  onStatus(listener: (status: RemoteStatus) => void): () => void {
    return this.#driver.listen(listener);
  }

  /** Merges the server's changes, in one commit for each graph. */
  pull(): Promise<SyncReport> {
    return this.#driver.round(true, false);
  }

  /** Sends the pending edits. It always pulls first. With nothing pending it makes no request. */
  async push(): Promise<SyncReport> {
    checkWritable(this.#driver);
    return this.#driver.round(false, true);
  }

  /** Pulls, and then pushes what is pending. */
  sync(): Promise<SyncReport> {
    return this.#driver.round(true, true);
  }

  /**
   * Syncs now, after each local edit, when the server announces a change, on coming online and at an interval, until
   * `stop`. Failures show in `status`.
   */
  start(options: StartOptions = {}): void {
    this.#driver.start(options);
  }

  /** Ends automatic syncing. A sync that has already begun still finishes. */
  stop(): void {
    this.#driver.stop();
  }
}

export function checkWritable({ replica }: Driver): void {
  if (replica.isReadOnly) throw new SixfoldError('INVALID_ARGUMENT', 'This remote is read-only.');
}

export async function rejectedEditsOf(caller: Caller, handle: Handle): Promise<RejectedEdit[]> {
  const quadsOf = (triples: readonly EncodedTriple[]): RDF.Quad[] => {
    const batcher = new QuadBatcher();
    for (const [s, p, o] of triples)
      batcher.quad(batcher.term(s), batcher.term(p), batcher.term(o), batcher.term(handle.graph));
    return decodeQuads(batcher.take());
  };
  return (await caller.call(sync.read('listRejections'), handle)).map(
    ({ added, removed, message, status }) => ({
      added: quadsOf(added),
      removed: quadsOf(removed),
      error: new SixfoldError('NETWORK', message, { status }),
    }),
  );
}
