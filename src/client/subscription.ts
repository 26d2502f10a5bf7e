import { hasCode, SixfoldError } from '../errors/error.js';
import { SIGNAL } from '../errors/options.js';
import { aborted, type CallOptions, type Cursor } from '../rpc/channel.js';
import { Serial } from '../tasks/serial.js';
import type { Caller } from './caller.js';
import { checkCallback, type OnError, Reporting } from './reporting.js';

/** What it takes to keep a read up to date. */
export interface Liveness<T> {
  readonly caller: Caller;
  /** Opens the engine's watch on what the read depends on. Its step tells whether order counts. It may throw. */
  watch(options: CallOptions): Cursor<IteratorResult<boolean, void>>;
  /** A text that is the same for two items exactly when they are equal. */
  keyOf(item: T): string;
  /** Whether another order is another result. For a query, the engine tells. */
  readonly isOrdered?: boolean;
  readonly signal?: AbortSignal;
}

/** How often a run is tried whose revision is reclaimed under it, as happens to a tab that is frozen meanwhile. */
const ATTEMPTS = 3;

export function subscribe<T>(
  { caller, watch, keyOf, isOrdered, signal }: Liveness<T>,
  read: (signal: AbortSignal) => Promise<T[]>,
  next: (items: T[]) => void,
  onError?: OnError,
): () => void {
  checkCallback('subscribe', next);
  const reporting = new Reporting(caller.channel, onError);
  const runs = new Serial();
  let lastKeys: string[] | undefined;

  async function run(attempt = 1): Promise<void> {
    if (!reporting.isActive) return;
    try {
      const items = await read(reporting.ended);
      const [before, keys] = [lastKeys, items.map(keyOf)];
      lastKeys = isOrdered ? keys : keys.sort();
      if (before?.length === keys.length && before.every((key, at) => key === keys[at])) return;
      reporting.deliver(next, items);
    } catch (error) {
      if (hasCode(error, 'CONFLICT') && attempt < ATTEMPTS) return run(attempt + 1);
      // The app is told of the next result whatever it is, so that it can stop showing the error.
      lastKeys = undefined;
      if (hasCode(error, 'CLOSED')) reporting.fail(error);
      else reporting.report(error);
    }
  }

  async function startWatching(): Promise<void> {
    const cursor = watch(reporting.callOptions({ touched: () => runs.run(run) }));
    reporting.onEnd(cursor.cancel);
    const { value } = await cursor.next();
    isOrdered ||= value === true;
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
