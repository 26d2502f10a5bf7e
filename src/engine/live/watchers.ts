import { compileFilter, type TermTest, constantsOf, type Filter } from '../../matchers/filter.js';
import type { Task } from '../../tasks/task.js';
import type { Batch } from '../../terms/batch.js';
import type { EncodedTerm } from '../../terms/encoded-term.js';
import { type TouchedQuad, TouchedQuads } from './touched-quads.js';

/** What a result depends on. */
export interface Dependencies {
  /** A filter for each of the four positions. */
  readonly patterns: readonly (readonly Filter[])[];
  /** The group of settings that it also depends on, as a search does on those of the text index. */
  readonly settings?: string;
}

export interface Watcher extends Dependencies {
  /** It has read this revision, or its first run will. */
  since: number;
  /** Whether it has a use for the quads that touch it. */
  readonly wantsQuads: boolean;
  /** Without `quads`, anything that it depends on may have changed. */
  touch(quads?: readonly TouchedQuad[]): void;
}

interface WatchedPattern {
  readonly watcher: Watcher;
  readonly tests: readonly TermTest[];
}

/** The positions from the one that usually has most distinct terms to the one that has fewest. */
const BY_SELECTIVITY = [0, 2, 1, 3];

/** A quad may have to be tested against every subscription, so the thread is offered to others this often. */
const QUADS_AT_A_TIME = 64;

/** The subscriptions, filed under a constant of each of their patterns, so that a commit meets only those it may touch. */
export class Watchers {
  readonly all = new Set<Watcher>();
  private readonly byConstant = [0, 1, 2, 3].map(() => new Map<EncodedTerm, Set<WatchedPattern>>());
  private readonly withoutConstant = new Set<WatchedPattern>();

  /** Returns the function that removes it. */
  add(watcher: Watcher, patterns: Watcher['patterns']): () => void {
    const removals: (() => void)[] = [() => this.all.delete(watcher)];
    this.all.add(watcher);
    for (const filters of patterns) {
      const entry = { watcher, tests: filters.map(compileFilter) };
      const constants = filters.map(constantsOf);
      const position = BY_SELECTIVITY.find((at) => constants[at]);
      if (position === undefined) {
        this.withoutConstant.add(entry);
        removals.push(() => this.withoutConstant.delete(entry));
        continue;
      }
      const index = this.byConstant[position];
      for (const term of constants[position]!) {
        const entries = index.get(term) ?? new Set();
        index.set(term, entries.add(entry));
        removals.push(() => entries.delete(entry) && entries.size === 0 && index.delete(term));
      }
    }
    return () => removals.forEach((remove) => remove());
  }

  /** Counting would not do: `touched` may hold watchers that have been removed since. */
  areAllIn(touched: ReadonlySet<Watcher>): boolean {
    return touched.size >= this.all.size && [...this.all].every((watcher) => touched.has(watcher));
  }

  /**
   * Finds the watchers that have a pattern which one of the quads matches. Those that want the quads get them in
   * `listed`. The others, and those for which they are too many, go into `touched`.
   */
  async findTouched(
    { terms, cells }: Batch,
    touched: Set<Watcher>,
    listed: Map<Watcher, TouchedQuads>,
    task: Task,
  ): Promise<void> {
    for (let at = 0; at < cells.length; at += 4) {
      if (at % (4 * QUADS_AT_A_TIME) === 0) {
        if (this.areAllIn(touched)) return;
        await task.pace();
      }
      const quad = [terms[cells[at]], terms[cells[at + 1]], terms[cells[at + 2]], terms[cells[at + 3]]];
      for (const entries of [
        this.withoutConstant,
        ...this.byConstant.map((index, position) => index.get(quad[position])),
      ]) {
        for (const { watcher, tests } of entries ?? []) {
          if (touched.has(watcher) || !tests.every((test, position) => test(quad[position]))) continue;
          const quads = watcher.wantsQuads ? (listed.get(watcher) ?? new TouchedQuads()) : undefined;
          quads?.add(quad);
          if (quads?.list) listed.set(watcher, quads);
          else touched.add(watcher);
        }
      }
    }
  }
}
