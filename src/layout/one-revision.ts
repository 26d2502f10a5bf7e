/** Lets several calls to the engine see one revision, in a transaction too. */
import { Caller } from '../client/caller.js';
import type { TermPattern } from '../matchers/matcher.js';
import type { CallOptions, Channel, Cursor } from '../rpc/channel.js';
import {
  type CallSignature,
  type OperationPath,
  operationsOf,
  type RequestOf,
  type ResultOf,
  type StepOf,
  type StreamSignature,
} from '../rpc/operations.js';
import { ReadonlyGraph } from '../store/graph.js';

const layouts = operationsOf<typeof import('./feature.js')>('layout');

/** Frees the revision of a run that the app dropped half-way without ending it. */
const abandoned = new FinalizationRegistry<Cursor<unknown>>((cursor) => void cursor.cancel());

/** A pinned revision. Its reads end when `signal` is aborted. */
class PinnedCaller extends Caller {
  constructor(
    channel: Channel,
    pin: number,
    private readonly signal: AbortSignal | undefined,
  ) {
    super(channel, 'snapshot', pin);
  }

  override call<Signature extends CallSignature>(
    path: OperationPath<Signature>,
    request: RequestOf<Signature>,
    options?: CallOptions,
  ): Promise<ResultOf<Signature>> {
    return super.call(path, request, { ...options, signal: this.signal });
  }

  override cursor<Signature extends StreamSignature>(
    path: OperationPath<Signature>,
    request: RequestOf<Signature>,
    options?: CallOptions,
  ): Cursor<StepOf<Signature>> {
    return super.cursor(path, request, { ...options, signal: this.signal });
  }
}

/** Runs `read` on the graphs as they are when it starts. `signal` cancels the read that is under way. */
export async function* atOneRevision<T>(
  caller: Caller,
  graphs: NonNullable<TermPattern>,
  read: (graph: ReadonlyGraph) => AsyncGenerator<T, void>,
  signal?: AbortSignal,
): AsyncGenerator<T, void> {
  const pin = caller.cursor(layouts.read('pin'), {});
  // Only this generator refers to the token, so the two are collected together.
  const token = {};
  try {
    await pin.next();
    abandoned.register(token, pin, token);
    yield* read(new ReadonlyGraph(new PinnedCaller(caller.channel, pin.id, signal), graphs));
  } finally {
    abandoned.unregister(token);
    await pin.cancel();
  }
}
