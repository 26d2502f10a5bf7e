import { concat, difference, distinct, type Run, type RunType, union } from './run.js';

/** An exact change to a set: what it adds was absent, and what it removes was present. */
export interface Delta<R> {
  readonly added: R;
  readonly removed: R;
}

export function emptyDelta<R extends Run<R>>(type: RunType<R>): Delta<R> {
  return { added: type.empty, removed: type.empty };
}

export function adding<R extends Run<R>>(added: R): Delta<R> {
  return { added, removed: added.type.empty };
}

export function removing<R extends Run<R>>(removed: R): Delta<R> {
  return { added: removed.type.empty, removed };
}

export function isEmptyDelta<R extends Run<R>>({ added, removed }: Delta<R>): boolean {
  return added.length === 0 && removed.length === 0;
}

export function weighDelta<R extends Run<R>>({ added, removed }: Delta<R>): number {
  return added.weigh(0, added.length) + removed.weigh(0, removed.length);
}

export function applyDelta<R extends Run<R>>(run: R, { added, removed }: Delta<R>): R {
  return union(difference(run, removed), added);
}

/** The one change that does what `first` and then `second` do. */
export function compose<R extends Run<R>>(first: Delta<R>, second: Delta<R>): Delta<R> {
  return {
    added: union(difference(first.added, second.removed), difference(second.added, first.removed)),
    removed: union(difference(first.removed, second.added), difference(second.removed, first.added)),
  };
}

/** The one change that does what all of these do in turn. */
export function composeAll<R extends Run<R>>(type: RunType<R>, changes: readonly Delta<R>[]): Delta<R> {
  if (changes.length === 1) return changes[0];
  // Exact changes add and remove an entry by turns, so only how often each happened matters, not when.
  const added = concat(
    type,
    changes.map((change) => change.added),
  ).sorted();
  const removed = concat(
    type,
    changes.map((change) => change.removed),
  ).sorted();
  // `difference` pairs repeats off one to one.
  return { added: distinct(difference(added, removed)), removed: distinct(difference(removed, added)) };
}
