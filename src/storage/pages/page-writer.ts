import { SixfoldError } from '../../errors/error.js';
import { ignore } from '../../tasks/serial.js';
import type { Task } from '../../tasks/task.js';
import type { Database } from '../idb/database.js';
import type { PageCache } from './page-cache.js';
import { PageReader } from './page-reader.js';
import { PageSender, type Space } from './page-sender.js';
import { sealRecord } from '../records/checksum.js';
import { firstPageOf, PAGES_PER_CLAIM } from '../records/claim.js';
import type { Head, Usage } from '../records/head.js';
import type { Run } from '../runs/run.js';
import type { AnyRun } from '../tables/schema.js';
import {
  abandonClaim,
  checkClaim,
  claimPages,
  commitCheckpoint,
  emptyClaim,
  type PageWrites,
  stagePages,
} from '../idb/checkpoints.js';
import type { State } from '../wal/state.js';
import { asPage, type TreeNode, type Page, writeNode } from '../btree/node.js';
import type { PageSink } from '../btree/update.js';

/** A point that the writer can go back to. */
interface PageMark {
  readonly written: number;
  readonly freed: number;
  readonly usage: Usage;
}

/** The new pages of one write: it numbers them, stages them in batches, and commits or deletes them all. */
export class PageWriter extends PageReader implements PageSink {
  /** The work on whose behalf pages are stored. */
  task: Task | undefined;
  private claim: number | undefined;
  private written = 0;
  /** Pages numbered from here on were written since the last mark, so nobody else can be reading them. */
  private privateFrom = 0;
  private usage: Usage;
  private readonly freed: number[] = [];
  private replacesAll = false;
  private batch = new Map<number, Uint8Array | undefined>();
  private batchBytes = 0;
  private readonly sender: PageSender;
  /** Pages that IndexedDB does not have yet. */
  private readonly unsaved = new Map<number, Page<AnyRun>>();

  constructor(
    database: Database,
    cache: PageCache,
    private readonly base: State,
    private readonly stageBytes: number,
    readonly space: Space,
  ) {
    super(database, cache, base.head.generation);
    this.usage = base.head.usage;
    this.sender = new PageSender((writes) => this.stage(writes), space, stageBytes);
  }

  override peek<R extends Run<R>>(page: number): Page<R> | undefined {
    return super.peek<R>(page) ?? (this.unsaved.get(page) as Page<R> | undefined);
  }

  async store<R extends Run<R>>(node: TreeNode<R>): Promise<number> {
    await this.task?.pace();
    const claim = await this.claimed();
    if (this.written === PAGES_PER_CLAIM) throw new SixfoldError('LIMIT', 'One write needs too many pages.');
    const number = firstPageOf(claim) + this.written++;
    const record = sealRecord(number, (writer) => writeNode(writer, node));
    const page = asPage(node, record.length);
    this.cache.set(number, page);
    this.unsaved.set(number, page);
    this.batch.set(number, record);
    this.batchBytes += record.length;
    this.usage = { pages: this.usage.pages + 1, bytes: this.usage.bytes + record.length };
    if (this.batchBytes >= this.stageBytes) await this.sendBatch();
    return number;
  }

  free(page: number, storedBytes: number): void {
    this.usage = { pages: this.usage.pages - 1, bytes: this.usage.bytes - storedBytes };
    if (this.claim !== undefined && page >= firstPageOf(this.claim) + this.privateFrom) this.drop(page);
    else this.freed.push(page);
  }

  /** Gives up every page of the base at once. Precondition: nothing was stored or freed yet. */
  replaceAll(): void {
    this.replacesAll = true;
    this.usage = { pages: 0, bytes: 0 };
  }

  /** From here on, the pages written so far stay readable until the write ends. */
  mark(): PageMark {
    this.privateFrom = this.written;
    return { written: this.written, freed: this.freed.length, usage: this.usage };
  }

  rollBack(mark: PageMark): void {
    for (let at = mark.written; at < this.written; at++) this.drop(firstPageOf(this.claim!) + at);
    this.freed.length = mark.freed;
    this.usage = mark.usage;
  }

  async commit(newHead: Omit<Head, 'usage'>): Promise<Head> {
    const claim = await this.claimed();
    const head = { ...newHead, usage: this.usage };
    const garbage = { pages: this.freed, below: this.replacesAll ? firstPageOf(claim) : 0, head };
    await this.sender.finish(this.batch, (lastWrites) =>
      commitCheckpoint(this.database, this.base, { claim, lastWrites, garbage, head }),
    );
    this.claim = undefined;
    return head;
  }

  /** Deletes what was staged and not committed. Should that fail, the next claim or sweep does it. */
  async discard(): Promise<void> {
    if (this.claim === undefined) return;
    await this.sender.settled();
    for (let at = 0; at < this.written; at++) this.cache.delete(firstPageOf(this.claim) + at);
    const { database, claim } = this;
    await abandonClaim(database, claim)
      .catch(() => emptyClaim(database, claim))
      .catch(ignore);
  }

  protected override async checkStillKept(): Promise<void> {
    const { claim } = this;
    if (claim !== undefined)
      await this.database.read(['meta'], (transaction) => checkClaim(transaction, claim));
    await super.checkStillKept();
  }

  private async claimed(): Promise<number> {
    return (this.claim ??= await this.space.fit(() => claimPages(this.database, this.base)));
  }

  private drop(page: number): void {
    this.cache.delete(page);
    this.unsaved.delete(page);
    if (this.batch.get(page)) this.batch.delete(page);
    else this.batch.set(page, undefined);
  }

  private sendBatch(): Promise<void> {
    const { batch } = this;
    this.batch = new Map();
    this.batchBytes = 0;
    return this.sender.send(batch);
  }

  private async stage(writes: PageWrites): Promise<void> {
    await stagePages(this.database, this.claim!, writes);
    writes.forEach((_, page) => this.unsaved.delete(page));
  }
}
