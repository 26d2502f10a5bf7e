import { SixfoldError } from '../../errors/error.js';
import { asPage, type Page, type PageSource, readNode } from '../btree/node.js';
import type { Database } from '../idb/database.js';
import { readHead } from '../idb/log.js';
import { readPageRecords } from '../idb/pages.js';
import { openRecord } from '../records/checksum.js';
import { unlessDamaged } from '../runs/bytes.js';
import type { Run, RunType } from '../runs/run.js';
import type { PageCache } from './page-cache.js';

/** Reads the pages of one checkpoint through the cache. */
export class PageReader implements PageSource {
  constructor(
    protected readonly database: Database,
    protected readonly cache: PageCache,
    private readonly generation: number,
  ) {}

  peek<R extends Run<R>>(page: number): Page<R> | undefined {
    return this.cache.get(page) as Page<R> | undefined;
  }

  async load<R extends Run<R>>(type: RunType<R>, pages: readonly number[]): Promise<Page<R>[]> {
    const known = pages.map((page) => {
      const record = this.recordOf(page);
      return this.peek<R>(page) ?? (record && this.decode(type, page, record));
    });
    const missing = pages.filter((_, at) => !known[at]);
    if (missing.length === 0) return known as Page<R>[];

    const early: (Page<R> | undefined)[] = [];
    const records = await readPageRecords(this.database, missing, (at, record) => {
      early[at] = unlessDamaged(() => this.decode(type, missing[at], record));
    });
    if (records.includes(undefined)) await this.checkStillKept();
    const read = missing.map((number, at) => early[at] ?? this.decode(type, number, records[at]));
    let next = 0;
    return known.map((page) => page ?? read[next++]);
  }

  /** The page's record, if that is in memory. */
  protected recordOf(page: number): Uint8Array | undefined {
    return this.cache.recordOf(page);
  }

  /** A page that is missing because its checkpoint was given up is no sign of damage. */
  protected async checkStillKept(): Promise<void> {
    if ((await readHead(this.database)).generation === this.generation) return;
    throw new SixfoldError(
      'CONFLICT',
      'The revision being read is gone: this tab was silent for so long that another reclaimed it. Read again.',
    );
  }

  private decode<R extends Run<R>>(
    type: RunType<R>,
    number: number,
    record: Uint8Array | undefined,
  ): Page<R> {
    const page = asPage(readNode(openRecord(number, record, `page ${number}`), type), record!.byteLength);
    this.cache.set(number, page);
    return page;
  }
}
