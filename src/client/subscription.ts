import { hasCode, SixfoldError } from '../errors/error.js';
import { SIGNAL } from '../errors/options.js';
import { aborted, type CallOptions, type Cursor } from '../rpc/channel.js';
import type { LiveRun } from '../rpc/protocol.js';
import { ignore, Serial } from '../tasks/serial.js';
import type { Caller } from './caller.js';
import { checkCallback, type OnError, Reporting } from './reporting.js';

/** What it takes to keep a read up to date. */
export interface Liveness {
  readonly caller: Caller;
  /** Opens the engine's watch on what the read depends on. Its step tells whether order counts. It may throw. */
  watch(options: CallOptions): Cursor<IteratorResult<boolean, void>>;
  readonly signal?: AbortSignal;
}

/** One run of a subscription. */
export interface SubscriptionRun {
  readonly signal: AbortSignal;
  /** Whether the app has to be given the result even if it is the old one. */
  readonly isFresh: boolean;
  /** For the engine. A snapshot's subscription has none. */
  readonly live: LiveRun | undefined;
  /** What the watch said. */
  readonly isOrdered: boolean;
}

/** Brings one subscription's result up to date. It resolves to undefined if that has not changed. */
export type Refresh<Value> = (run: SubscriptionRun) => Promise<Value | undefined>;

/** How often a run is tried whose revision is reclaimed under it, as happens to a tab that is frozen meanwhile. */
const ATTEMPTS = 3;

export function subscribe<Value>(
  { caller, watch, signal }: Liveness,
  refresh: Refresh<Value>,
  next: (value: Value) => void,
  onError?: OnError,
): () => void {
  checkCallback('subscribe', next);
  const reporting = new Reporting(caller.channel, onError);
  const runs = new Serial();
  let watchId: number | undefined;
  let isOrdered = false;
  let isFresh = true;

  async function run(attempt = 1): Promise<void> {
    if (!reporting.isActive) return;
    try {
      const live = watchId === undefined ? undefined : { watch: watchId, isFresh };
      const value = await refresh({ signal: reporting.ended, isFresh, live, isOrdered });
      isFresh = false;
      if (value !== undefined) reporting.deliver(next, value);
    } catch (error) {
      // The app is told of the next result whatever it is, so that it can stop showing the error.
      isFresh = true;
      if (hasCode(error, 'CONFLICT') && attempt < ATTEMPTS) return run(attempt + 1);
      if (hasCode(error, 'CLOSED')) reporting.fail(error);
      else reporting.report(error);
    }
  }

  // The read's arguments are looked at before `subscribe` returns, so that Vue sees which reactive ones it depends on.
  const watching = (async () => watch(reporting.callOptions({ touched: () => runs.run(run) })))();
  watching.catch(ignore);

  async function startWatching(): Promise<void> {
    const cursor = await watching;
    if (!reporting.isActive) return;
    reporting.onEnd(cursor.cancel);
    const { value } = await cursor.next();
    watchId = cursor.id;
    isOrdered = value === true;
  }

  // Watching starts before the first run, so that no commit can fall between the two.
  async function start(): Promise<void> {
    if (!reporting.isActive) return;
    if (caller.kind === 'transaction') {
      throw new SixfoldError(
        'INVALID_ARGUMENT',
        'A read of a transaction cannot be subscribed to. Subscribe on the store.',
      );
    }
    if (caller.kind === 'store') await startWatching();
    await run();
  }

  // Anything else that was passed as a signal is refused when the read starts.
  if (signal && SIGNAL.accepts(signal)) {
    const abort = (): void => (onError ? reporting.fail(aborted(signal)) : reporting.stop());
    if (signal.aborted) abort();
    else signal.addEventListener('abort', abort, { signal: reporting.ended });
  }
  runs.run(start).catch(reporting.fail);
  return reporting.stop;
}
