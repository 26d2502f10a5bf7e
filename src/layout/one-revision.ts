/** Lets several calls to the engine see one revision, in a transaction too. */
import type {
  CallName,
  CallOptions,
  Channel,
  Cursor,
  RequestOf,
  ResultOf,
  StepOf,
  StreamName,
} from '../rpc/channel.js';
import { ReadonlyGraph } from '../store/graph.js';
import { Caller } from '../client/caller.js';
import type { TermPattern } from '../matchers/matcher.js';

/** Frees the revision of a run that the app dropped half-way without ending it. */
const abandoned = new FinalizationRegistry<Cursor<unknown>>((cursor) => void cursor.cancel());

/** A pinned revision. Its reads end when `signal` is aborted. */
class PinnedScope extends Caller {
  constructor(
    channel: Channel,
    pin: number,
    private readonly signal: AbortSignal | undefined,
  ) {
    super(channel, 'snapshot', pin);
  }

  override call<Name extends CallName>(
    name: Name,
    request: RequestOf<Name>,
    options?: CallOptions,
  ): Promise<ResultOf<Name>> {
    return super.call(name, request, { ...options, signal: this.signal });
  }

  override cursor<Name extends StreamName>(
    name: Name,
    request: RequestOf<Name>,
    options?: CallOptions,
  ): Cursor<StepOf<Name>> {
    return super.cursor(name, request, { ...options, signal: this.signal });
  }
}

/** Runs `read` on the graphs as they are when it starts. `signal` cancels the read that is under way. */
export async function* atOneRevision<T>(
  caller: Caller,
  graphs: NonNullable<TermPattern>,
  read: (graph: ReadonlyGraph) => AsyncGenerator<T, void>,
  signal?: AbortSignal,
): AsyncGenerator<T, void> {
  const pin = caller.cursor('pin', {});
  // Only this generator refers to the token, so the two are collected together.
  const token = {};
  try {
    await pin.next();
    abandoned.register(token, pin, token);
    yield* read(new ReadonlyGraph(new PinnedScope(caller.channel, pin.id, signal), graphs));
  } finally {
    abandoned.unregister(token);
    await pin.cancel();
  }
}
