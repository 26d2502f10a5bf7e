import { SixfoldError } from '../../errors/error.js';
import { ignore } from '../../tasks/serial.js';
import { asPage, leafOf, type TreeNode, writeLeaf, writeNode } from '../btree/node.js';
import type { PageSink } from '../btree/update.js';
import { abandonClaim, confirmClaim, emptyClaim, type PageWrites } from '../idb/checkpoints.js';
import type { CommitWrites } from '../idb/commit-writes.js';
import type { Database } from '../idb/database.js';
import { sealRecord } from '../records/checksum.js';
import { firstPageOf, PAGES_PER_CLAIM } from '../records/claim.js';
import type { Head, Usage } from '../records/head.js';
import type { ByteWriter } from '../runs/bytes.js';
import { BY_NUMBER } from '../runs/pairs.js';
import type { Run } from '../runs/run.js';
import type { State } from '../wal/state.js';
import type { PageCache } from './page-cache.js';
import { PageReader } from './page-reader.js';
import { PageSender } from './page-sender.js';

const SPARING_CACHE_BYTES = 32 * 2 ** 20;

/** A point that the writer can go back to. */
interface PageMark {
  readonly written: number;
  readonly freed: number;
  readonly usage: Usage;
}

/** The new pages of one write: it numbers them, stages them in batches, and commits or deletes them all. */
export class PageWriter extends PageReader implements PageSink {
  /** Set from the first page until the commit, for as long as the write has a claim. */
  private sender: PageSender | undefined;
  private written = 0;
  /** Pages numbered from here on were written since the last mark, so nobody else can be reading them. */
  private privateFrom = 0;
  private usage: Usage;
  private readonly freed: number[] = [];
  private replacesAll = false;
  private isSparing = false;
  private batch = new Map<number, Uint8Array | undefined>();
  private batchBytes = 0;
  /** Pages that IndexedDB does not have yet. */
  private readonly unsaved = new Map<number, Uint8Array>();
  /** Pages to delete once they have arrived. A batch that is tried again may arrive after later ones. */
  private readonly droppedOnTheWay = new Set<number>();

  constructor(
    database: Database,
    cache: PageCache,
    base: State,
    private readonly stageBytes: number,
    private readonly writes: CommitWrites,
    /** Awaited before each page, so that a long write shares its thread and can be cancelled. */
    private readonly pace: () => Promise<void> | undefined,
  ) {
    super(database, cache, base.head.generation);
    this.usage = base.head.usage;
  }

  store<R extends Run<R>>(node: TreeNode<R>): Promise<number> {
    return this.add((writer) => writeNode(writer, node), node);
  }

  storeLeaf<R extends Run<R>>(run: R, from: number, to: number): Promise<number> {
    // Terms cost little to keep as they are, and much to decode.
    if ((run.type as unknown) === BY_NUMBER) return this.store(leafOf(run.slice(from, to)));
    return this.add((writer) => writeLeaf(writer, run, from, to));
  }

  /** Stores a leaf as `writeNode` wrote it. */
  storeEncoded(leaf: Uint8Array): Promise<number> {
    return this.add((writer) => writer.raw(leaf));
  }

  free(page: number, storedBytes: number): void {
    this.usage = { pages: this.usage.pages - 1, bytes: this.usage.bytes - storedBytes };
    if (this.sender && page >= firstPageOf(this.sender.claim) + this.privateFrom) this.drop(page);
    else this.freed.push(page);
  }

  /**
   * Runs work that goes through whole tables again and again, with a smaller cache that takes new leaves as records.
   * A large one would have few more hits, and the heap grows to about four times what stays alive.
   */
  sparingMemory<T>(work: () => Promise<T>): Promise<T> {
    this.isSparing = true;
    this.cache.ceiling = SPARING_CACHE_BYTES;
    return work().finally(() => {
      this.isSparing = false;
      this.cache.ceiling = Infinity;
    });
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
    for (let at = mark.written; at < this.written; at++) this.drop(firstPageOf(this.sender!.claim) + at);
    this.freed.length = mark.freed;
    this.usage = mark.usage;
  }

  async commit(newHead: Omit<Head, 'usage'>): Promise<Head> {
    const sender = await this.claimed();
    const { claim } = sender;
    const head = { ...newHead, usage: this.usage };
    const garbage = { pages: this.freed, below: this.replacesAll ? firstPageOf(claim) : 0, head };
    await sender.finish();
    await this.writes.commitCheckpoint({ claim, lastWrites: this.batch, garbage, head });
    this.sender = undefined;
    return head;
  }

  /** Deletes what was staged and not committed. Should that fail, the next claim or sweep does it. */
  async discard(): Promise<void> {
    const { database, sender } = this;
    if (!sender) return;
    const { claim } = sender;
    await sender.settled();
    for (let at = 0; at < this.written; at++) this.cache.delete(firstPageOf(claim) + at);
    await abandonClaim(database, claim)
      .catch(() => emptyClaim(database, claim))
      .catch(ignore);
  }

  protected override recordOf(page: number): Uint8Array | undefined {
    return super.recordOf(page) ?? this.unsaved.get(page);
  }

  protected override async checkStillKept(): Promise<void> {
    if (this.sender) await confirmClaim(this.database, this.sender.claim);
    await super.checkStillKept();
  }

  private async add<R extends Run<R>>(
    write: (writer: ByteWriter) => void,
    node?: TreeNode<R>,
  ): Promise<number> {
    await this.pace();
    const sender = await this.claimed();
    if (this.written === PAGES_PER_CLAIM) throw new SixfoldError('LIMIT', 'One write needs too many pages.');
    const number = firstPageOf(sender.claim) + this.written++;
    const record = sealRecord(number, write);
    const isDecoded = node && (node.height > 0 || !this.isSparing);
    this.cache.set(number, isDecoded ? asPage(node, record.length) : record);
    this.unsaved.set(number, record);
    this.batch.set(number, record);
    this.batchBytes += record.length;
    this.usage = { pages: this.usage.pages + 1, bytes: this.usage.bytes + record.length };
    if (this.batchBytes >= this.stageBytes) await sender.send(this.takeBatch());
    return number;
  }

  private async claimed(): Promise<PageSender> {
    const onStaged = (batch: PageWrites): void =>
      batch.forEach((_, page) => {
        this.unsaved.delete(page);
        if (this.droppedOnTheWay.delete(page)) this.drop(page);
      });
    return (this.sender ??= new PageSender(this.writes, await this.writes.claimPages(), onStaged));
  }

  private drop(page: number): void {
    this.cache.delete(page);
    if (!this.unsaved.has(page)) this.batch.set(page, undefined);
    else if (this.batch.delete(page)) this.unsaved.delete(page);
    else this.droppedOnTheWay.add(page);
  }

  private takeBatch(): PageWrites {
    const { batch } = this;
    this.batch = new Map();
    this.batchBytes = 0;
    return batch;
  }
}
