/** What `useLive` does in every framework. */
import { describe } from '../errors/describe.js';
import { SixfoldError } from '../errors/error.js';
import { ignore } from '../tasks/serial.js';
import { asError } from './as-error.js';
import { UnchangedRows } from './unchanged-rows.js';

/** Any `Results`, or the `count()` of one. */
interface Subscribable<T> {
  subscribe(next: (value: T) => void, onError: (error: unknown) => void): () => void;
}

/** Gives what is to be followed, or nothing while that is not known yet. */
export type LiveRead<T> = () => Subscribable<T> | null | undefined;

export interface Answer<T> {
  readonly data: T | undefined;
  readonly error: Error | undefined;
}

/** Follows one read after another for one component, and keeps the data from each until the next has its own. */
export class LiveData<T> {
  private readonly rows = new UnchangedRows();
  private data: T | undefined;

  /** Returns the function that stops it, after which `onAnswer` is not called. */
  follow(read: LiveRead<T>, onAnswer: (answer: Answer<T>) => void): () => void {
    let isStopped = false;
    const next = (data: T): void => {
      if (!isStopped) onAnswer({ data: (this.data = this.rows.keep(data)), error: undefined });
    };
    const fail = (error: unknown): void => {
      if (!isStopped) onAnswer({ data: this.data, error: asError(error) });
    };
    let stop: (() => void) | undefined;
    try {
      stop = checkSource(read())?.subscribe(next, fail);
    } catch (error) {
      fail(error);
    }
    return () => {
      isStopped = true;
      stop?.();
    };
  }
}

function checkSource<T>(source: ReturnType<LiveRead<T>>): ReturnType<LiveRead<T>> {
  if (source === undefined || source === null || typeof source.subscribe === 'function') return source;
  const isPromise = source instanceof Promise;
  if (isPromise) source.catch(ignore);
  throw new SixfoldError(
    'INVALID_ARGUMENT',
    `The function of useLive must return results or their count(), not ${isPromise ? 'a promise' : describe(source)}. ` +
      'Leave out async and toArray(), and follow one object with where({ id }) instead of get(id).',
  );
}
