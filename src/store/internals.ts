/** How the features that stand over the store's classes reach what the API's objects keep private. */
import type { Caller } from '../client/caller.js';
import { describe } from '../errors/describe.js';
import { SixfoldError } from '../errors/error.js';

interface Internals {
  readonly caller: Caller;
  /** For a graph, its name or the matcher of its union. */
  readonly graphs?: unknown;
}

const internals = new WeakMap<object, Internals>();

export function register(owner: object, own: Internals): void {
  internals.set(owner, own);
}

/** Undefined for anything but a store, a transaction, a snapshot or a graph. */
export function internalsOf(owner: unknown): Internals | undefined {
  return internals.get(owner as object);
}

/** Throws for anything but a store. `owner` names the function that was given it. */
export function callerOfStore(owner: string, store: unknown): Caller {
  const own = internalsOf(store);
  if (own?.caller.kind === 'store' && own.graphs === undefined && !own.caller.isInferred) return own.caller;
  throw new SixfoldError(
    'INVALID_ARGUMENT',
    `${owner} takes a store, not ${own ? 'a view of one' : describe(store)}.`,
  );
}
