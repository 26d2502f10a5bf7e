import { hasCode, SixfoldError } from '../errors/error.js';
import { ignore } from '../tasks/serial.js';
import type { Task } from '../tasks/task.js';
import type { Database } from './database.js';
import type { PageCache } from './page-cache.js';
import { PageReader } from './page-reader.js';
import { sealRecord } from './records/checksum.js';
import { firstPageOf, PAGES_PER_CLAIM } from './records/claim.js';
import type { Head, Usage } from './records/head.js';
import type { Run } from './runs/run.js';
import type { AnyRun } from './schema.js';
import { abandonClaim, checkClaim, claimPages, commitCheckpoint, emptyClaim, stagePages } from './staging.js';
import type { State } from './state.js';
import { asPage, type Node, type Page, writeNode } from './tree/node.js';
import type { PageSink } from './tree/update.js';

/** How many batches of pages may be on their way to IndexedDB. */
const MAX_IN_FLIGHT = 4;

/** A point that the writer can go back to. */
interface PageMark {
  readonly written: number;
  readonly freed: number;
  readonly usage: Usage;
}

/** Runs a write to IndexedDB, and again if it failed for lack of room and some could be made. */
export type Fit = <T>(write: () => Promise<T>) => Promise<T>;

interface SentBatch {
  readonly send: () => Promise<void>;
  readonly outcome: Promise<{ error: unknown } | void>;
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
  private readonly inFlight: SentBatch[] = [];
  private failure: { error: unknown } | undefined;
  /** Pages that IndexedDB does not have yet. */
  private readonly unsaved = new Map<number, Page<AnyRun>>();

  constructor(
    database: Database,
    cache: PageCache,
    private readonly base: State,
    private readonly stageBytes: number,
    readonly fit: Fit,
  ) {
    super(database, cache, base.head.generation);
    this.usage = base.head.usage;
  }

  override peek<R extends Run<R>>(page: number): Page<R> | undefined {
    return super.peek<R>(page) ?? (this.unsaved.get(page) as Page<R> | undefined);
  }

  async store<R extends Run<R>>(node: Node<R>): Promise<number> {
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
    if (this.batchBytes >= this.stageBytes) await this.sendBatch(claim);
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
    await this.awaitBatches(0);
    const head = { ...newHead, usage: this.usage };
    const garbage = { pages: this.freed, below: this.replacesAll ? firstPageOf(claim) : 0, head };
    await this.fit(() =>
      commitCheckpoint(this.database, this.base, { claim, lastWrites: this.batch, garbage, head }),
    );
    this.claim = undefined;
    return head;
  }

  /** Deletes what was staged and not committed. Should that fail, the next claim or sweep does it. */
  async discard(): Promise<void> {
    if (this.claim === undefined) return;
    await Promise.all(this.inFlight.map(({ outcome }) => outcome));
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
    return (this.claim ??= await this.fit(() => claimPages(this.database, this.base)));
  }

  private drop(page: number): void {
    this.cache.delete(page);
    this.unsaved.delete(page);
    if (this.batch.get(page)) this.batch.delete(page);
    else this.batch.set(page, undefined);
  }

  private async sendBatch(claim: number): Promise<void> {
    const { batch } = this;
    this.batch = new Map();
    this.batchBytes = 0;
    const send = async (): Promise<void> => {
      await stagePages(this.database, claim, batch);
      batch.forEach((_, page) => this.unsaved.delete(page));
    };
    this.inFlight.push({ send, outcome: send().catch((error: unknown) => ({ error })) });
    await this.awaitBatches(MAX_IN_FLIGHT);
  }

  /** A batch that failed dooms the whole write, even if the step that noticed is rolled back. */
  private async awaitBatches(leave: number): Promise<void> {
    while (this.inFlight.length > leave && !this.failure) {
      const failure = await this.inFlight[0].outcome;
      if (!failure) this.inFlight.shift();
      else if (hasCode(failure.error, 'QUOTA')) await this.sendAgain();
      else this.failure = failure;
    }
    if (this.failure) throw this.failure.error;
  }

  /** The later batches go again too, and in order: they may delete pages that the refused one writes. */
  private async sendAgain(): Promise<void> {
    const batches = this.inFlight.splice(0);
    await Promise.all(batches.map(({ outcome }) => outcome));
    try {
      for (const { send } of batches) await this.fit(send);
    } catch (error) {
      this.failure = { error };
    }
  }
}
