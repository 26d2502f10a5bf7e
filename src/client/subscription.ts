import type { WatchRequest } from '../engine/live/operations.js';
import { describe } from '../errors/describe.js';
import { openError } from '../errors/envelope.js';
import { SixfoldError } from '../errors/error.js';
import { Serial } from '../tasks/serial.js';
import type { CallOptions } from './channel.js';
import type { Scope } from './scope.js';

/** What it takes to keep a read up to date. */
export interface Liveness<T> {
  readonly scope: Scope;
  /** What the read depends on. It may throw. */
  request(): WatchRequest;
  /** A text that is the same for two items exactly when they are equal. */
  keyOf(item: T): string;
  /** Whether another order is another result. For a query, the engine tells. */
  readonly isOrdered?: boolean;
}

export type OnError = (error: unknown) => void;

export function checkCallback(owner: string, callback: unknown): void {
  if (typeof callback === 'function') return;
  throw new SixfoldError('INVALID_ARGUMENT', `${owner} takes a function, not ${describe(callback)}.`);
}

/** An error that nobody handles is reported as an uncaught one is. It does not stop other callbacks. */
export function reporter(onError: OnError | undefined): OnError {
  if (onError !== undefined) checkCallback('onError', onError);
  return (error) =>
    queueMicrotask(() => {
      if (!onError) throw error;
      onError(error);
    });
}

/** For a stream that reports until it is cancelled: `report` hears if it ends for any reason but the app's own `close`. */
export function endings(scope: Scope, report: OnError): Required<Pick<CallOptions, 'answers' | 'onFailure'>> {
  const onFailure = (error: unknown): void => void (scope.channel.isClosing || report(error));
  return { answers: { ended: (envelope) => onFailure(openError(envelope)) }, onFailure };
}

export function subscribe<T>(
  { scope, request, keyOf, isOrdered }: Liveness<T>,
  read: () => Promise<T[]>,
  next: (items: T[]) => void,
  onError?: OnError,
): () => void {
  checkCallback('subscribe', next);
  const tell = reporter(onError);
  const runs = new Serial();
  let isStopped = false;
  let cancel: (() => Promise<void>) | undefined;
  let lastKeys: string[] | undefined;
  const report: OnError = (error) => void (isStopped || scope.channel.isClosing || tell(error));

  async function run(): Promise<void> {
    if (isStopped) return;
    // After a run that failed, the app is told of any result, so that it can stop showing the error.
    const before = lastKeys;
    lastKeys = undefined;
    const items = await read();
    const keys = items.map(keyOf);
    lastKeys = isOrdered ? keys : keys.sort();
    if (isStopped || (before?.length === keys.length && before.every((key, at) => key === keys[at]))) return;
    next(items);
  }

  // Watching starts before the first run, so that no commit can fall between the two.
  async function start(): Promise<void> {
    if (scope.kind === 'transaction') {
      throw new SixfoldError(
        'INVALID_ARGUMENT',
        'A read of a transaction cannot be subscribed to. Subscribe on the store.',
      );
    }
    if (scope.kind === 'store') {
      const { answers, onFailure } = endings(scope, report);
      const touched = (): Promise<void> => runs.run(run).catch(report);
      const cursor = scope.cursor('watch', request(), { answers: { ...answers, touched }, onFailure });
      cancel = cursor.cancel;
      const { value } = await cursor.next();
      isOrdered ||= value === true;
    }
    await run();
  }

  runs.run(start).catch(report);
  return () => {
    isStopped = true;
    void cancel?.();
  };
}
