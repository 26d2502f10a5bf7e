import { hasCode } from '../../errors/error.js';
import type { PageWrites } from '../idb/checkpoints.js';

/** How many batches of pages may be on their way to IndexedDB. */
const MAX_IN_FLIGHT = 4;

/** Into how many parts a refused removal cuts a full batch. */
const PARTS_OF_A_BATCH = 16;

/** One write's dealings with a full site. */
export interface Space {
  /** Whether the write, so far, makes the store smaller. */
  isRemoval(): boolean;
  /** Runs a write to IndexedDB, and again if it failed for lack of room and some could be made. */
  fit<T>(write: () => Promise<T>): Promise<T>;
}

type Send = (writes: PageWrites) => Promise<void>;

interface SentBatch {
  readonly writes: PageWrites;
  readonly outcome: Promise<{ error: unknown } | void>;
}

/** Gets one write's batches of pages into IndexedDB, in order, while the next ones are being made. */
export class PageSender {
  private readonly inFlight: SentBatch[] = [];
  private failure: { error: unknown } | undefined;

  constructor(
    private readonly stage: Send,
    private readonly space: Space,
    private readonly batchBytes: number,
  ) {}

  /** Resolves once there is a place for another batch. */
  send(writes: PageWrites): Promise<void> {
    this.inFlight.push({ writes, outcome: this.stage(writes).catch((error: unknown) => ({ error })) });
    return this.awaitBatches(MAX_IN_FLIGHT);
  }

  /** Runs `commit` once every batch is staged, with the last writes or, if they had to be staged too, with none. */
  async finish(last: PageWrites, commit: Send): Promise<void> {
    await this.awaitBatches(0);
    if (!this.space.isRemoval()) return this.space.fit(() => commit(last));
    try {
      await commit(last);
    } catch (error) {
      if (!hasCode(error, 'QUOTA')) throw error;
      await this.stageRefused(last);
      await this.space.fit(() => commit(new Map()));
    }
  }

  /** Resolves once no batch is on its way, whatever became of them. */
  async settled(): Promise<void> {
    await Promise.all(this.inFlight.map(({ outcome }) => outcome));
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
    await this.settled();
    try {
      for (const { writes } of this.inFlight.splice(0)) await this.stageRefused(writes);
    } catch (error) {
      this.failure = { error };
    }
  }

  /**
   * Chromium on SQLite may count a transaction's bytes twice, as used and as asked for. So a removal goes in small
   * parts, to get at the last of the room. Other writes leave that room to it.
   */
  private async stageRefused(writes: PageWrites): Promise<void> {
    const partBytes = this.space.isRemoval() ? this.batchBytes / PARTS_OF_A_BATCH : Infinity;
    for (const part of partsOf(writes, partBytes)) await this.space.fit(() => this.stage(part));
  }
}

function* partsOf(writes: PageWrites, partBytes: number): Generator<PageWrites> {
  let part = new Map<number, Uint8Array | undefined>();
  let bytes = 0;
  for (const [page, record] of writes) {
    part.set(page, record);
    bytes += record?.length ?? 0;
    if (bytes < partBytes) continue;
    yield part;
    part = new Map();
    bytes = 0;
  }
  if (part.size > 0) yield part;
}
