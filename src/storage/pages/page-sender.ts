import type { PageWrites } from '../idb/checkpoints.js';
import type { CommitWrites } from '../idb/commit-writes.js';

/** How many batches of pages may be on their way to IndexedDB. */
const MAX_IN_FLIGHT = 4;

interface SentBatch {
  readonly batch: PageWrites;
  readonly outcome: Promise<{ error: unknown } | void>;
}

/** Gets the batches of one claim's pages into IndexedDB while the next ones are being made. */
export class PageSender {
  private readonly inFlight: SentBatch[] = [];
  private failure: { error: unknown } | undefined;

  constructor(
    private readonly writes: CommitWrites,
    readonly claim: number,
    private readonly onStaged: (batch: PageWrites) => void,
  ) {}

  /** Resolves once there is a place for another batch. */
  send(batch: PageWrites): Promise<void> {
    const outcome = this.writes.stagePages(this.claim, batch).then(
      () => this.onStaged(batch),
      (error: unknown) => ({ error }),
    );
    this.inFlight.push({ batch, outcome });
    return this.awaitBatches(MAX_IN_FLIGHT);
  }

  /** Resolves once every batch is staged. */
  finish(): Promise<void> {
    return this.awaitBatches(0);
  }

  /** Resolves once no batch is on its way, whatever became of them. */
  async settled(): Promise<void> {
    await Promise.all(this.inFlight.map(({ outcome }) => outcome));
  }

  /** A batch that failed dooms the whole write, even if the step that noticed is rolled back. */
  private async awaitBatches(leave: number): Promise<void> {
    while (this.inFlight.length > leave && !this.failure) {
      const failure = await this.inFlight[0].outcome;
      if (failure) await this.sendAgain(failure.error);
      else this.inFlight.shift();
    }
    if (this.failure) throw this.failure.error;
  }

  private async sendAgain(cause: unknown): Promise<void> {
    const batches: PageWrites[] = [];
    for (const { batch, outcome } of this.inFlight.splice(0)) if (await outcome) batches.push(batch);
    try {
      await this.writes.stageAgain(this.claim, batches, cause);
      batches.forEach(this.onStaged);
    } catch (error) {
      this.failure = { error };
    }
  }
}
