import type { AnyRun } from '../tables/schema.js';
import type { Page } from '../btree/node.js';

const ENTRY_MEMORY = 256;
const CHILD_MEMORY = 16;

interface CachedPage {
  readonly page: Page<AnyRun> | undefined;
  readonly record: Uint8Array | undefined;
  readonly memory: number;
  used: boolean;
}

/**
 * Pages within a memory budget. A page that was used since the last look gets a second chance. The index leaves of a
 * large write are kept as their records until they are read, which takes a fifth of the memory and no copying.
 */
export class PageCache {
  private readonly entries = new Map<number, CachedPage>();
  bytes = 0;
  /** A lower budget for the time being. */
  ceiling = Infinity;

  constructor(readonly capacity: number) {}

  get(number: number): Page<AnyRun> | undefined {
    const entry = this.entries.get(number);
    if (!entry) return undefined;
    entry.used = true;
    return entry.page;
  }

  recordOf(number: number): Uint8Array | undefined {
    return this.entries.get(number)?.record;
  }

  set(number: number, content: Page<AnyRun> | Uint8Array): void {
    this.delete(number);
    const [page, record] = 'run' in content ? [content] : [undefined, content];
    const memory =
      ENTRY_MEMORY + (page ? page.run.memory + CHILD_MEMORY * page.pages.length : record!.length);
    this.entries.set(number, { page, record, memory, used: false });
    this.bytes += memory;
    const budget = Math.min(this.capacity, this.ceiling);
    if (this.bytes > budget) this.evictDownTo(budget);
  }

  delete(number: number): void {
    this.bytes -= this.entries.get(number)?.memory ?? 0;
    this.entries.delete(number);
  }

  deleteBelow(limit: number): void {
    for (const number of this.entries.keys()) if (number < limit) this.delete(number);
  }

  private evictDownTo(budget: number): void {
    // A Map iterates in order of insertion, and goes on to entries that are inserted again meanwhile.
    for (const [number, entry] of this.entries) {
      if (this.bytes <= budget) return;
      this.entries.delete(number);
      if (entry.used) this.entries.set(number, entry);
      else this.bytes -= entry.memory;
      entry.used = false;
    }
  }
}
