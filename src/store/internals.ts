/** How layouts and sync, which stand over the store's classes, reach what the API's objects keep private. */
import type { Caller } from '../client/caller.js';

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
