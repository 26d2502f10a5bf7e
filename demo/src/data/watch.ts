/** Live reads that last as long as a signal. All of them follow the commits of every tab. */
import type { Results, Store } from 'sixfold';
import { reportFailure } from '../ui/notices.js';

export function watch<T>(
  results: Results<T>,
  signal: AbortSignal,
  next: (items: T[]) => void,
  onError = reportFailure,
): void {
  if (!signal.aborted) signal.addEventListener('abort', results.subscribe(next, onError));
}

/** For the reads that give one value, and so have no `subscribe`: runs `read` now and after commits, one at a time. */
export function watchCommits(
  store: Store,
  signal: AbortSignal,
  read: () => Promise<void>,
  onError = reportFailure,
): void {
  if (signal.aborted) return;
  let isRunning = false;
  let isStale = false;
  async function run(): Promise<void> {
    isStale = true;
    if (isRunning) return;
    isRunning = true;
    while (isStale && !signal.aborted) {
      isStale = false;
      await read().catch((error) => signal.aborted || onError(error));
    }
    isRunning = false;
  }
  signal.addEventListener('abort', store.onChange(run, onError));
  void run();
}

/** Returns a function that gives a new signal and aborts the one before. `parent` aborts the last. */
export function successiveSignals(parent: AbortSignal): () => AbortSignal {
  let current: AbortController | undefined;
  parent.addEventListener('abort', () => current?.abort());
  return () => {
    current?.abort();
    current = new AbortController();
    return parent.aborted ? parent : current.signal;
  };
}
