import type * as RDF from '@rdfjs/types';
import { describe } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import { Opaque } from '../../tasks/opaque.js';
import { isSynchronous, type QuadFeed, type Quads } from './quad-feed.js';

/** Writes one document to one target. Calls take effect in the order in which they were made. */
export interface StreamSerializer {
  /** After a failed call, tells whose failure it was: the source's if still `'open'`, or else the target's. */
  readonly state: 'open' | 'finished' | 'aborted' | 'target-failed';
  /**
   * Adds quads, no faster than the target takes them. If the source throws, or has a quad that cannot be written,
   * the quads before that stay in the document, and more may follow.
   */
  write(quads: Iterable<RDF.BaseQuad> | AsyncIterable<RDF.BaseQuad>): Promise<void>;
  /** Ends the document and closes the target. A later `write` fails with `CLOSED`. */
  finish(): Promise<void>;
  /** Gives the document up and aborts the target. Calls that are pending end in `ABORTED`. */
  abort(reason?: unknown): Promise<void>;
}

type Bytes = Uint8Array<ArrayBuffer>;

export function serializeTo(target: WritableStream<Bytes>, feed: QuadFeed): StreamSerializer {
  if (typeof target?.getWriter !== 'function') {
    throw new SixfoldError(
      'INVALID_ARGUMENT',
      `The target must be a WritableStream, not ${describe(target)}.`,
    );
  }
  if (target.locked)
    throw new SixfoldError('INVALID_ARGUMENT', 'The target is locked: it has another writer.');
  return new TargetOwner(target.getWriter(), feed);
}

class TargetOwner extends Opaque implements StreamSerializer {
  #state: StreamSerializer['state'] = 'open';
  /** What calls fail with once the state is no longer open. */
  #failure: unknown;
  #queue: Promise<unknown> = Promise.resolve();
  #finished: Promise<void> | undefined;
  /** The `reject` of each pending call, so that none waits for a silent source after the end. */
  readonly #pending = new Set<(error: unknown) => void>();
  readonly #encoder = new TextEncoder();
  readonly #target: WritableStreamDefaultWriter<Bytes>;
  readonly #feed: QuadFeed;

  constructor(target: WritableStreamDefaultWriter<Bytes>, feed: QuadFeed) {
    super();
    this.#target = target;
    this.#feed = feed;
    target.closed.catch((error) => this.#end('target-failed', error));
  }

  get state(): StreamSerializer['state'] {
    return this.#state;
  }

  write(quads: Quads): Promise<void> {
    if (this.#finished && (this.#state === 'open' || this.#state === 'finished')) {
      return Promise.reject(new SixfoldError('CLOSED', 'The document is finished. Start another with to().'));
    }
    return this.#enqueue(async () => {
      const feed = this.#feed;
      try {
        if (isSynchronous(quads)) {
          for (const quad of quads) if (feed.add(quad)) await this.#send(feed.flush());
        } else {
          for await (const quad of quads) {
            this.#checkOpen();
            if (feed.add(quad)) await this.#send(feed.flush());
          }
        }
      } finally {
        await this.#send(feed.flush());
      }
    });
  }

  finish(): Promise<void> {
    return (this.#finished ??= this.#enqueue(async () => {
      await this.#send(this.#feed.finish());
      await this.#atTarget(this.#target.close());
      this.#checkOpen();
      this.#state = 'finished';
      this.#target.releaseLock();
    }));
  }

  async abort(reason?: unknown): Promise<void> {
    if (this.#state !== 'open') return;
    const aborted = this.#target.abort(reason);
    this.#end('aborted', new SixfoldError('ABORTED', 'The document was given up.', { cause: reason }));
    await aborted;
  }

  #enqueue(work: () => Promise<void>): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#checkOpen();
      this.#pending.add(reject);
      this.#queue = this.#queue
        .then(() => (this.#checkOpen(), work()))
        .then(resolve, reject)
        .then(() => this.#pending.delete(reject));
    });
  }

  async #send(pieces: Iterable<string>): Promise<void> {
    this.#checkOpen();
    for (const piece of pieces) {
      if (piece) await this.#atTarget(this.#target.write(this.#encoder.encode(piece)));
      this.#checkOpen();
    }
  }

  async #atTarget(step: Promise<void>): Promise<void> {
    try {
      await step;
    } catch (error) {
      this.#end('target-failed', error);
      throw this.#failure;
    }
  }

  #checkOpen(): void {
    if (this.#state !== 'open') throw this.#failure;
  }

  #end(state: 'aborted' | 'target-failed', failure: unknown): void {
    if (this.#state !== 'open') return;
    this.#state = state;
    this.#failure = failure;
    this.#target.releaseLock();
    for (const reject of this.#pending) reject(failure);
  }
}
