import type * as RDF from '@rdfjs/types';
import type { QuadSource } from '../client/quad-calls.js';
import { describe } from '../errors/describe.js';
import { SixfoldError } from '../errors/error.js';
import { ignore } from '../tasks/serial.js';

/** How many quads are collected before the source is asked to wait. */
const HELD_QUADS = 16_384;

/** An RDF/JS stream, with what those of Node and of `asynciterator` add to it. */
interface AnyStream {
  on(event: string, listener: (value: never) => void): unknown;
  removeListener(event: string, listener: (value: never) => void): unknown;
  listenerCount(event: string): number;
  read?(): RDF.Quad | null;
  pause?(): unknown;
  resume?(): unknown;
  destroy?(): unknown;
  readonly done?: boolean;
  readonly ended?: boolean;
  readonly readableEnded?: boolean;
  /** The only place where `readable-stream` 2 and 3 say that they have ended. */
  readonly _readableState?: { readonly endEmitted?: boolean };
  readonly destroyed?: boolean;
}

/** Whether a stream has given its `end` already. RDF/JS has no way to ask, so each kind has its own. */
function hasEnded(stream: AnyStream): boolean {
  if (stream.readableEnded || stream._readableState?.endEmitted) return true;
  return (stream.done === true || stream.ended === true) && !stream.destroyed;
}

/**
 * Takes in the quads of an RDF/JS stream for one write. It listens from the start, so that no event is missed. A stream
 * may send `data` events, answer `read()`, or both, and nothing tells which: so both are used.
 */
export class Inflow {
  private readonly stream: AnyStream;
  private held: RDF.Quad[] = [];
  private isEnded = false;
  /** Whether the stream has said `end`, which it may do inside the `read()` that gives its last quad. */
  private hasLastQuad = false;
  private isReading = false;
  /** Whether the stream may have quads that `read()` has not been asked for. */
  private isReadable = false;
  private failure: { error: unknown } | undefined;
  private wake = ignore;
  /** Undoes `holdBack`. */
  private release: () => unknown = ignore;

  constructor(source: RDF.Stream) {
    const stream = (this.stream = source as unknown as AnyStream);
    if (typeof stream?.on !== 'function') {
      throw new SixfoldError('INVALID_ARGUMENT', `Expected an RDF/JS stream, not ${describe(source)}.`);
    }
    stream.on('error', (error: unknown) => this.end({ error }));
    stream.on('end', this.onEnd);
    stream.on('close', () => this.hasLastQuad || this.cutShort());
    stream.on('data', this.onData);
    stream.on('readable', this.onReadable);
    stream.resume?.();
    // A stream that is readable or over already has no event left to say so.
    if (hasEnded(stream)) this.onEnd();
    else if (stream.destroyed) this.cutShort();
    else this.onReadable();
  }

  /**
   * The quads: an array if they are few, else an iterable that fails where the stream does. So a short stream
   * keeps no other write waiting, however slow it is and whatever it waits for.
   */
  async quads(): Promise<QuadSource> {
    const first = await this.take(HELD_QUADS);
    return this.isDrained() ? first : this.startingWith(first);
  }

  /** Tells a source that has not reached its end that no more is wanted. */
  close(): void {
    const isComplete = this.isEnded && !this.failure;
    this.isEnded = true;
    this.held = [];
    this.wake();
    if (!isComplete) this.stream.destroy?.();
  }

  private async *startingWith(quads: RDF.Quad[]): AsyncGenerator<RDF.Quad, void> {
    for (; ; quads = await this.take(1)) {
      for (const quad of quads) yield quad;
      if (this.isDrained()) return;
    }
  }

  private isDrained(): boolean {
    return this.isEnded && !this.failure && this.held.length === 0;
  }

  /** All that is held, once that is `least` quads or the stream has ended. */
  private async take(least: number): Promise<RDF.Quad[]> {
    while (!this.isEnded && this.held.length < least) await new Promise<void>((wake) => (this.wake = wake));
    if (this.failure) throw this.failure.error;
    const { held, release } = this;
    this.held = [];
    this.release = ignore;
    release();
    this.read();
    return held;
  }

  private readonly onReadable = (): void => {
    this.isReadable = true;
    this.read();
  };

  private readonly onEnd = (): void => {
    // A stream may say so again at every read past its end.
    if (this.hasLastQuad) return;
    this.hasLastQuad = true;
    this.onReadable();
  };

  /** Reads for as long as the stream has quads and there is room for them. */
  private read(): void {
    if (this.isReading) return;
    this.isReading = true;
    try {
      while (this.isReadable && !this.isEnded && (this.hasLastQuad || this.held.length < HELD_QUADS)) {
        this.isReadable = false;
        const count = this.held.length;
        const quad = this.stream.read?.();
        if (quad === null || quad === undefined) continue;
        this.isReadable = true;
        // Most streams have also sent it as a `data` event.
        if (this.held.length === count || this.held.at(-1) !== quad) this.onData(quad);
      }
      if (this.hasLastQuad) this.end();
    } catch (error) {
      this.end({ error });
    } finally {
      this.isReading = false;
    }
  }

  private readonly onData = (quad: RDF.Quad): void => {
    if (this.isEnded) return;
    if (this.held.push(quad) === HELD_QUADS) this.holdBack();
    this.wake();
  };

  /** RDF/JS has no way to slow `data` events, so those of any other kind of stream are buffered. */
  private holdBack(): void {
    const { stream } = this;
    if (stream.pause && stream.resume) {
      stream.pause();
      this.release = () => stream.resume!();
    } else if (stream.done === false && stream.listenerCount('data') === 1) {
      // An `asynciterator` flows only while it has a listener.
      stream.removeListener('data', this.onData);
      this.release = () => stream.on('data', this.onData);
    }
  }

  private cutShort(): void {
    this.end({
      error: new SixfoldError('ABORTED', 'The stream was closed before its end. Nothing was written.'),
    });
  }

  private end(failure?: { error: unknown }): void {
    if (this.isEnded) return;
    this.isEnded = true;
    this.failure = failure;
    this.wake();
  }
}
