import { openError, sealError } from '../../errors/envelope.js';
import { CodeUnavailable, hasCode } from '../../errors/error.js';
import { ignore } from '../../tasks/serial.js';
import type { EngineSavedWrites } from '../idb/saved-writes.js';
import { receiptOf } from '../records/author.js';
import type { AppliedWrites, SavedWrite, SavedWrites } from '../records/saved-write.js';
import type { State } from '../wal/state.js';
import type { Job } from './write-queue.js';

/** How long a look at the saved writes holds while other tabs are open. It spares a series of writes most looks. */
const FRESH_MS = 5;

/** Commits some saved writes of a connection in order, and gives each one's promise. */
type Apply = (connection: string, writes: readonly SavedWrite[]) => Promise<unknown>[];

/** Whether a failure says nothing about a saved write. It stays saved, and the write that was to follow it fails. */
export function isPassing(error: unknown): boolean {
  return (
    error instanceof CodeUnavailable ||
    (['CONFLICT', 'STORAGE', 'CLOSED'] as const).some((code) => hasCode(error, code))
  );
}

/**
 * Applies the writes that other connections' pages saved when they were left. Every writer does so before its own work,
 * with the write lock, so a saved write never lands on top of a later one.
 */
export class SavedWritesReplay {
  private lookedAt: number | undefined;
  /** What others have made of this connection's own writes, while its page was away. */
  private own: AppliedWrites | undefined;
  /** Of the record being applied, the writes that were in the store already. Only who made them knows their outcomes. */
  private readonly skipped = new Set<number>();

  constructor(
    private readonly saved: EngineSavedWrites,
    private readonly connection: string,
    private readonly apply: Apply,
  ) {}

  /** Makes the next write look. */
  distrust(): void {
    this.lookedAt = undefined;
  }

  isDue(hasCompany: boolean): boolean {
    return this.lookedAt === undefined || (hasCompany && performance.now() - this.lookedAt > FRESH_MS);
  }

  /** Precondition: this connection has the write lock. */
  async run(): Promise<void> {
    this.distrust();
    // A site over its quota may be unable to create the database, and must still be able to remove data.
    const [saved, own] = await this.saved.read(this.connection).catch(() => [[], this.own] as const);
    this.own = own;
    const others = saved.filter(({ connection }) => connection !== this.connection);
    for (const record of inOrder(others)) await this.replay(record);
    this.lookedAt = performance.now();
  }

  isApplied({ write: { number } }: Job, connection: string, { receipts }: State): boolean {
    const own = connection === this.connection ? this.own : undefined;
    return !!number && number <= Math.max(receiptOf(receipts, connection), own?.last ?? 0);
  }

  /** Ends a job whose write is in the store already. */
  async end(job: Job, connection: string): Promise<void> {
    const number = job.write.number!;
    const isOwn = connection === this.connection;
    if (!isOwn) this.skipped.add(number);
    // Its worker may have been frozen since it last looked.
    else if (number > (this.own?.last ?? 0))
      this.own = (await this.saved.read(connection).catch(ignore))?.[1] ?? this.own;
    // Without an outcome, whoever applied it was cut off before it could leave one.
    const outcome = (isOwn ? this.own?.outcomes.get(number) : undefined) ?? job.tentative ?? { value: 0 };
    if ('error' in outcome) job.fail(openError(outcome.error));
    else job.succeed(outcome.value);
  }

  private async replay(record: SavedWrites): Promise<void> {
    const { connection } = record;
    const [, earlier] = await this.saved.read(connection);
    const writes = record.writes.filter(({ number }) => number > (earlier?.last ?? 0));
    const outcomes = new Map(earlier?.outcomes);
    this.skipped.clear();
    for (const [at, outcome] of (await Promise.allSettled(this.apply(connection, writes))).entries()) {
      const isRejected = outcome.status === 'rejected';
      if (isRejected && isPassing(outcome.reason)) throw outcome.reason;
      if (this.skipped.has(writes[at].number)) continue;
      outcomes.set(
        writes[at].number,
        isRejected ? { error: sealError(outcome.reason) } : { value: outcome.value },
      );
    }
    const last = writes.at(-1)?.number ?? earlier?.last ?? 0;
    // If this fails, the store's receipts keep the writes from being applied again.
    await this.saved.markApplied(record, { connection, last, appliedAt: Date.now(), outcomes }).catch(ignore);
  }
}

/** Each connection's writes stay in their order, even if the clock was set back between two of them. */
function inOrder(records: readonly SavedWrites[]): SavedWrites[] {
  const times = records.map(({ savedAt }) => savedAt);
  records.forEach(({ connection }, at) => {
    if (connection === records[at - 1]?.connection) times[at] = Math.max(times[at], times[at - 1]);
  });
  return [...records.keys()].sort((a, b) => times[a] - times[b]).map((at) => records[at]);
}
