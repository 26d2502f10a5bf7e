/** The calls that take quads. */
import type * as RDF from '@rdfjs/types';
import { describe } from '../errors/describe.js';
import { SixfoldError } from '../errors/error.js';
import type { Piece } from '../rpc/protocol.js';
import { ignore } from '../tasks/serial.js';
import { type Batch, QuadBatcher } from '../terms/batch.js';
import { addQuad, partsOfQuad } from '../terms/objects/encode-quad.js';
import { asTerm } from '../terms/objects/encode.js';
import { POSITIONS } from '../terms/batch.js';
import type { Caller } from './caller.js';
import { core } from './operations.js';
import { countQuads } from './pattern-calls.js';

type Action = 'insert' | 'remove';

/** Any number of quads. An async source is read while the write goes on, so it need not fit in memory. */
export type QuadSource = Iterable<RDF.Quad> | AsyncIterable<RDF.Quad>;

/** The most that one message carries, which keeps the calling thread's work for it within a frame. */
const PIECE_QUADS = 4096;
const PIECE_TEXT = 1 << 20;
/** A slow source's quads are sent after this long, which shows the engine that the source is alive. */
const PIECE_MS = 100;

/** The terms of `(quad)` or `(subject, predicate, object, graph?)`. `graph` overrides the arguments' own. */
function partsOfArguments(args: readonly unknown[], graph?: unknown): unknown[] {
  const [subject, predicate, object, own] = args;
  const isWhole = predicate === undefined && object === undefined;
  return partsOfQuad(isWhole ? subject : { subject, predicate, object, graph: own }, graph);
}

/** `graphs` is a matcher that overrides the arguments' own graph. */
export async function containsQuad(
  caller: Caller,
  args: readonly unknown[],
  graphs?: unknown,
): Promise<boolean> {
  const terms = partsOfArguments(args).map((part, at) => asTerm(part, POSITIONS[at]));
  // A variable would match everything, and no stored quad has one.
  if (terms.some(({ termType }) => termType === 'Variable')) return false;
  return (await countQuads(caller, { parts: [...terms.slice(0, 3), graphs ?? terms[3]] })) > 0;
}

export function changeOne(
  caller: Caller,
  action: Action,
  args: readonly unknown[],
  graph?: RDF.Term,
): Promise<boolean> {
  return caller.write(async () => {
    const batcher = new QuadBatcher();
    addQuad(batcher, partsOfArguments(args, graph));
    return (
      (await caller.call(core.write('change'), {
        action,
        first: { content: batcher.take(), isLast: true },
      })) > 0
    );
  });
}

export function changeAll(
  caller: Caller,
  action: Action,
  source: QuadSource,
  graph?: RDF.Term,
): Promise<number> {
  return caller.write(async () => {
    const pieces = new QuadPieces(source, graph);
    try {
      // The call goes out before any await, so that writes keep the order in which the app made them.
      return await caller.call(
        core.write('change'),
        { action, first: pieces.ready() },
        { answers: { quads: () => pieces.next() } },
      );
    } finally {
      pieces.close();
    }
  });
}

/** Cuts the app's quads into messages. */
class QuadPieces {
  private readonly batcher = new QuadBatcher();
  private readonly sync: Iterator<unknown> | undefined;
  private readonly async: AsyncIterator<unknown> | undefined;
  private isDone = false;

  constructor(
    source: QuadSource,
    private readonly graph: RDF.Term | undefined,
  ) {
    const isObject = typeof source === 'object' && source !== null;
    if (isObject && Symbol.asyncIterator in source) this.async = source[Symbol.asyncIterator]();
    else if (isObject && Symbol.iterator in source) this.sync = source[Symbol.iterator]();
    else
      throw new SixfoldError('INVALID_ARGUMENT', `Expected an iterable of quads, not ${describe(source)}.`);
  }

  /** What can be had without waiting. */
  ready(): Piece<Batch> {
    while (this.sync && this.hasRoom()) this.add(this.sync.next());
    return { content: this.batcher.take(), isLast: this.isDone };
  }

  async next(): Promise<Piece<Batch>> {
    const deadline = Date.now() + PIECE_MS;
    while (this.async && this.hasRoom() && Date.now() < deadline) this.add(await this.async.next());
    return this.ready();
  }

  /** Ends a source that was not read to its end, without waiting for one that has stalled. */
  close(): void {
    if (this.isDone) return;
    this.isDone = true;
    (async () => (this.sync ?? this.async)!.return?.())().catch(ignore);
  }

  private hasRoom(): boolean {
    return !this.isDone && this.batcher.quadCount < PIECE_QUADS && this.batcher.textLength < PIECE_TEXT;
  }

  private add({ done, value }: IteratorResult<unknown>): void {
    if (done) this.isDone = true;
    else addQuad(this.batcher, partsOfQuad(value, this.graph));
  }
}
