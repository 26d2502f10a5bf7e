import { SixfoldError } from '../../errors/error.js';
import { type Database, nativeStore, type ReadTransaction } from '../idb/database.js';
import type { PageCache } from './page-cache.js';
import { openRecord } from '../records/checksum.js';
import { HEAD_KEY, openHead } from '../records/head.js';
import type { Run, RunType } from '../runs/run.js';
import { asPage, type Page, type PageSource, readNode } from '../btree/node.js';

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
    const known = pages.map((page) => this.peek<R>(page));
    const missing = pages.filter((_, at) => !known[at]);
    if (missing.length === 0) return known as Page<R>[];

    const records = await this.database.read(['pages'], (transaction) => getAll(transaction, missing));
    this.database.io.pagesRead += missing.length;
    if (records.includes(undefined)) await this.checkStillKept();
    let next = 0;
    return pages.map((number, at) => known[at] ?? this.decode(type, number, records[next++]));
  }

  /** A page that is missing because its checkpoint was given up is no sign of damage. */
  protected async checkStillKept(): Promise<void> {
    const head = await this.database.read(['meta'], (transaction) =>
      transaction.objectStore('meta').get(HEAD_KEY),
    );
    if (openHead(head).generation === this.generation) return;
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

function getAll(transaction: ReadTransaction, pages: readonly number[]): Promise<(Uint8Array | undefined)[]> {
  return new Promise((resolve, reject) => {
    const store = nativeStore(transaction, 'pages');
    const requests = pages.map((page) => store.get(page));
    // Requests finish in order, and one that fails aborts the transaction.
    requests.at(-1)!.onsuccess = () => resolve(requests.map((request) => request.result));
    store.transaction.onabort = () => reject(store.transaction.error ?? requests.at(-1)!.error);
  });
}
