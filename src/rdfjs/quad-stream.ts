import type * as RDF from '@rdfjs/types';
import { ignore } from '../tasks/serial.js';
import { Emitter, type EventName } from './emitter.js';

/** What `pipe` needs of a writable stream of Node's kind. */
interface PipeTarget {
  write(quad: RDF.Quad): boolean;
  end(): unknown;
  on(event: 'drain' | 'close', listener: () => void): unknown;
}

/**
 * An RDF/JS stream of one revision. Nothing is fetched until it is read or has a `data` listener, and then only a
 * batch ahead of its reader. `close` is its last event, however it ends.
 */
export interface QuadStream extends RDF.Stream, AsyncIterable<RDF.Quad> {
  /** Whether it was read to its end. */
  readonly readableEnded: boolean;
  /** Whether it is over, for any reason. */
  readonly destroyed: boolean;
  /** Holds back `data` events until `resume`. */
  pause(): this;
  /** Lets `data` events go on after `pause`. */
  resume(): this;
  /** Writes the quads to a stream at its pace, and then ends it. As in Node, an error is not passed on. */
  pipe<Target extends PipeTarget>(target: Target): Target;
  /** Ends the read and frees its revision. It emits `error` if one is given, and never `end`. */
  destroy(error?: unknown): this;
}

/** Hands out batches quad by quad. */
export class BatchStream extends Emitter implements QuadStream {
  readonly #open: () => AsyncIterator<RDF.Quad[]>;
  #batches: AsyncIterator<RDF.Quad[]> | undefined;
  #batch: RDF.Quad[] = [];
  #at = 0;
  #isFetching = false;
  #isPaused = false;
  /** Whether it flows without a listener, as it does in Node after `resume`. */
  #isDraining = false;
  readableEnded = false;
  destroyed = false;

  constructor(open: () => AsyncIterator<RDF.Quad[]>) {
    super();
    this.#open = open;
  }

  /** The next quad, or null until the next `readable` event. */
  read(): RDF.Quad | null {
    if (this.#at === this.#batch.length) {
      this.#fetch();
      return null;
    }
    const quad = this.#batch[this.#at++];
    // A reader that took the last quad is owed `end` without asking again.
    if (this.#at === this.#batch.length) this.#fetch();
    this.emit('data', quad);
    return quad;
  }

  pause(): this {
    this.#isPaused = true;
    return this;
  }

  resume(): this {
    this.#isPaused = false;
    this.#isDraining = this.listenerCount('data') === 0;
    queueMicrotask(() => this.#flow());
    return this;
  }

  pipe<Target extends PipeTarget>(target: Target): Target {
    target.on('drain', () => this.resume());
    target.on('close', () => this.destroy());
    this.on('data', (quad: RDF.Quad) => target.write(quad) || this.pause());
    this.on('end', () => target.end()).resume();
    return target;
  }

  destroy(error?: unknown): this {
    if (error === undefined || error === null) this.#finish();
    else this.#finish(() => this.emit('error', error));
    return this;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<RDF.Quad, void> {
    let wake = ignore;
    let failure: { error: unknown } | undefined;
    this.on('error', (error: unknown) => (failure = { error }));
    for (const event of ['readable', 'close']) this.on(event, () => wake());
    try {
      while (!this.destroyed) {
        const quad = this.read();
        if (quad) yield quad;
        else await new Promise<void>((resolve) => (wake = resolve));
      }
      // The last events are a microtask behind.
      await undefined;
      if (failure) throw failure.error;
    } finally {
      this.destroy();
    }
  }

  protected override listenerAdded(event: EventName): void {
    if (event === 'data') queueMicrotask(() => this.#flow());
    // An invitation to read, which costs nothing: Comunica listens to many streams that it never reads.
    if (event === 'readable') queueMicrotask(() => this.destroyed || this.emit('readable'));
  }

  #flow(): void {
    while (!this.#isPaused && (this.#isDraining || this.listenerCount('data') > 0) && this.read());
  }

  #fetch(): void {
    if (this.#isFetching || this.destroyed) return;
    this.#isFetching = true;
    const next = async (): Promise<IteratorResult<RDF.Quad[]>> => (this.#batches ??= this.#open()).next();
    next().then(
      (step) => this.#receive(step),
      (error: unknown) => this.destroy(error),
    );
  }

  #receive({ done, value }: IteratorResult<RDF.Quad[]>): void {
    this.#isFetching = false;
    if (this.destroyed) return;
    this.readableEnded = done === true;
    if (done) return this.#finish(() => this.emit('end'));
    this.#batch = value;
    this.#at = 0;
    this.emit('readable');
    this.#flow();
  }

  /** Only the first call counts. */
  #finish(announce: () => void = ignore): void {
    if (this.destroyed) return;
    this.destroyed = true;
    this.#batch = [];
    this.#at = 0;
    this.#batches?.return?.().catch(ignore);
    queueMicrotask(announce);
    queueMicrotask(() => this.emit('close'));
  }
}
