/** Runs, and the set operations on them that every tree, table and log record is built from. */
import type { ByteReader, ByteWriter } from './bytes.js';

/** An immutable sequence of entries, held column-wise. Unless said otherwise it is sorted and has no repeats. */
export interface Run<R extends Run<R>> {
  readonly type: RunType<R>;
  readonly length: number;
  /** About how many bytes of memory the run takes. */
  readonly memory: number;
  /** Negative, zero or positive as the entry at `at` sorts before, with or after the other one. */
  compare(at: number, other: R, otherAt: number): number;
  /** What the entries from `from` up to `to` count for when pages and log records are filled. */
  weigh(from: number, to: number): number;
  /** A run of the one entry, less whatever has no part in its order. */
  keyAt(at: number): R;
  /** A copy of the entries from `from` up to `to`. */
  slice(from: number, to: number): R;
  /** The entries in order, repeats kept. The one method that is meant for unsorted runs. */
  sorted(): R;
  /** Writes the entries from `from` up to `to`, by default all, as a run. */
  write(writer: ByteWriter, from?: number, to?: number): void;
}

export interface RunType<R extends Run<R>> {
  readonly empty: R;
  builder(capacity: number): RunBuilder<R>;
  read(reader: ByteReader): R;
}

export interface RunBuilder<R> {
  /** Copies the entries from `from` up to `to`. */
  push(run: R, from: number, to: number): void;
  finish(): R;
}

/** The first place from `from` on whose entry is not below the probe's; `to` if there is none. */
export function lowerBound<R extends Run<R>>(
  run: R,
  probe: R,
  at: number,
  from = 0,
  to = run.length,
): number {
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (run.compare(middle, probe, at) < 0) from = middle + 1;
    else to = middle;
  }
  return from;
}

/** `lowerBound` for a place that is likely near `from`: it looks ahead in doubling steps first. */
export function gallop<R extends Run<R>>(run: R, probe: R, at: number, from: number, to: number): number {
  for (let step = 1; from + step <= to; step *= 2) {
    const last = from + step - 1;
    if (run.compare(last, probe, at) >= 0) return lowerBound(run, probe, at, from, last);
    from = last + 1;
  }
  return lowerBound(run, probe, at, from, to);
}

export function slice<R extends Run<R>>(run: R, from: number, to: number): R {
  if (from >= to) return run.type.empty;
  if (to - from === run.length) return run;
  return run.slice(from, to);
}

export function concat<R extends Run<R>>(type: RunType<R>, runs: readonly R[]): R {
  if (runs.length === 1) return runs[0];
  const result = type.builder(runs.reduce((sum, run) => sum + run.length, 0));
  for (const run of runs) result.push(run, 0, run.length);
  return result.finish();
}

/** Precondition: the runs have no entry in common. */
export function union<R extends Run<R>>(a: R, b: R): R {
  if (a.length < b.length) return union(b, a);
  if (b.length === 0) return a;
  const result = a.type.builder(a.length + b.length);
  let from = 0;
  for (let at = 0; at < b.length; at++) {
    const to = gallop(a, b, at, from, a.length);
    result.push(a, from, to);
    result.push(b, at, at + 1);
    from = to;
  }
  result.push(a, from, a.length);
  return result.finish();
}

/** Calls `found` with each place in `run` whose entry equals one of the probes from `first` up to `end`. */
export function forEachMatch<R extends Run<R>>(
  run: R,
  probes: R,
  first: number,
  end: number,
  found: (place: number) => void,
): void {
  let place = 0;
  let at = first;
  while (place < run.length && at < end) {
    const order = run.compare(place, probes, at);
    if (order < 0) place = gallop(run, probes, at, place + 1, run.length);
    else if (order > 0) at = gallop(probes, run, place, at + 1, end);
    else {
      found(place++);
      at++;
    }
  }
}

/** The entries of `a` that `b` lacks. */
export function difference<R extends Run<R>>(a: R, b: R): R {
  let result: RunBuilder<R> | undefined;
  let from = 0;
  forEachMatch(a, b, 0, b.length, (place) => {
    (result ??= a.type.builder(a.length - 1)).push(a, from, place);
    from = place + 1;
  });
  result?.push(a, from, a.length);
  return result?.finish() ?? a;
}

/** The entries of `a` that `b` has too. */
export function intersection<R extends Run<R>>(a: R, b: R): R {
  if (a.length === 0 || b.length === 0) return a.type.empty;
  const result = a.type.builder(Math.min(a.length, b.length));
  forEachMatch(a, b, 0, b.length, (place) => result.push(a, place, place + 1));
  return result.finish();
}

/** Drops the repeats from a sorted run. */
export function distinct<R extends Run<R>>(run: R): R {
  let result: RunBuilder<R> | undefined;
  let from = 0;
  for (let at = 1; at < run.length; at++) {
    if (run.compare(at, run, at - 1) !== 0) continue;
    (result ??= run.type.builder(run.length - 1)).push(run, from, at);
    from = at + 1;
  }
  result?.push(run, from, run.length);
  return result?.finish() ?? run;
}
