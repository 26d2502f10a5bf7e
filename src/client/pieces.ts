import { describe } from '../errors/describe.js';
import { SixfoldError } from '../errors/error.js';
import type { Piece } from '../rpc/protocol.js';
import { ignore } from '../tasks/serial.js';

/** The most that one message carries, which keeps the calling thread's work for it within a frame. */
const PIECE_QUADS = 4096;
const PIECE_TEXT = 1 << 20;
/** A slow source's items are sent after this long, which shows the engine that the source is alive. */
const PIECE_MS = 100;

/** Checks the app's items, and makes a message's content of them. */
export interface Collector<Content> {
  /** About how many quads it holds, and how much text. */
  readonly count: number;
  readonly textLength: number;
  add(item: unknown): void;
  take(): Content;
}

/** Cuts the input of a write into messages. */
export class Pieces<Content> {
  private readonly sync: Iterator<unknown> | undefined;
  private readonly async: AsyncIterator<unknown> | undefined;
  private isDone = false;
  private latest: Promise<Piece<Content>> | undefined;

  /** `noun` names the items in an error message. */
  constructor(
    source: Iterable<unknown> | AsyncIterable<unknown>,
    noun: string,
    private readonly collector: Collector<Content>,
  ) {
    const isObject = typeof source === 'object' && source !== null;
    if (isObject && Symbol.asyncIterator in source) this.async = source[Symbol.asyncIterator]();
    else if (isObject && Symbol.iterator in source) this.sync = source[Symbol.iterator]();
    else
      throw new SixfoldError('INVALID_ARGUMENT', `Expected an iterable of ${noun}, not ${describe(source)}.`);
  }

  /** `call` takes the first piece, and has the engine ask `next` for the others. */
  async send<T>(call: (first: Piece<Content>) => Promise<T>): Promise<T> {
    try {
      // The call goes out before any await, so that writes keep the order in which the app made them.
      return await call(this.ready());
    } finally {
      this.close();
    }
  }

  /** The source is not touched again after it has failed, or after an item was refused. */
  readonly next = (): Promise<Piece<Content>> =>
    (this.latest = this.latest?.then(() => this.fetch()) ?? this.fetch());

  private async fetch(): Promise<Piece<Content>> {
    const deadline = Date.now() + PIECE_MS;
    while (this.async && this.hasRoom() && Date.now() < deadline) this.add(await this.async.next());
    return this.ready();
  }

  /** What can be had without waiting. */
  private ready(): Piece<Content> {
    while (this.sync && this.hasRoom()) this.add(this.sync.next());
    return { content: this.collector.take(), isLast: this.isDone };
  }

  /** Ends a source that was not read to its end, without waiting for one that has stalled. */
  private close(): void {
    if (this.isDone) return;
    this.isDone = true;
    (async () => (this.sync ?? this.async)!.return?.())().catch(ignore);
  }

  private hasRoom(): boolean {
    return !this.isDone && this.collector.count < PIECE_QUADS && this.collector.textLength < PIECE_TEXT;
  }

  private add({ done, value }: IteratorResult<unknown>): void {
    if (done) this.isDone = true;
    else this.collector.add(value);
  }
}
