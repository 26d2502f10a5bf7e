import { hasCode } from '../../errors/error.js';
import { ignore, Serial } from '../../tasks/serial.js';
import { storageError } from '../idb/errors.js';
import type { Database } from '../idb/database.js';
import { deleteSideDatabase } from '../idb/side-databases.js';
import { type Effort, shrinkFiles } from '../idb/workarounds/shrink-files.js';
import { TABLE_NAMES } from '../tables/schema.js';
import type { Draft } from '../transaction/draft.js';
import { isLogFull, type State } from '../wal/state.js';
import { fillReserve, reserveBlocks } from './reserve.js';

/** What comes before each further try. Browsers free space some time after a deletion. */
const EFFORTS: Effort[] = [{ waitMs: 0 }, { waitMs: 100 }, { waitMs: 300 }];
const EFFORTS_FOR_REMOVAL: Effort[] = [
  { waitMs: 0 },
  { waitMs: 100, rounds: 4 },
  { waitMs: 300, rounds: 12 },
  { waitMs: 1_000, rounds: 40 },
  { waitMs: 3_000, disconnects: true },
];

/** Whether a write, so far, makes the store smaller: a removal, the checkpoint of one, or a compaction. */
export function isRemoval({ tables, base, renumbered, changesData }: Draft): boolean {
  if (renumbered) return !changesData;
  if (tables.terms.size > base.tables.terms.size || tables.format !== base.tables.format) return false;
  const growth = TABLE_NAMES.reduce((sum, name) => sum + tables[name].size - base.tables[name].size, 0);
  return growth < 0 || (!changesData && base.tables.SPOG.overlay.removed.length > 0);
}

/** What one connection does about the quota. Only a write that makes the store smaller may use up the reserve. */
export class Quota {
  /** Whether the browser has refused a write since the store last grew. */
  isExceeded = false;
  /** The size of the reserve, where it is known. */
  private blocks: number | undefined;
  private readonly chores = new Serial();

  constructor(
    private readonly storeName: string,
    private readonly database: Database,
    private readonly sweep: () => Promise<unknown>,
  ) {}

  /** Runs a write to IndexedDB. If the quota is exceeded, it frees what it can and runs it again. */
  async fit<T>(shrinks: () => boolean, write: () => Promise<T>): Promise<T> {
    for (let attempt = 0; ; attempt++) {
      try {
        return await write();
      } catch (error) {
        if (!hasCode(error, 'QUOTA')) throw error;
        this.isExceeded = true;
        const effort = (shrinks() ? EFFORTS_FOR_REMOVAL : EFFORTS).at(attempt);
        if (!effort) throw error;
        await this.chores.run(() => this.free(shrinks(), effort));
      }
    }
  }

  /** Comes before a commit. Throws `QUOTA` if the draft would grow the store into the reserve's space. */
  async admit(draft: Draft): Promise<void> {
    if (!this.isExceeded || isRemoval(draft)) return;
    // A log that grew on without the quota to checkpoint it would become too long for any removal to do so.
    if (isLogFull(draft.base, draft.tuning)) draft.requireCheckpoint();
    await this.fit(
      () => false,
      () => this.fill(draft.base.head.usage.bytes),
    );
    this.isExceeded = false;
  }

  /** Whether the quota is exceeded while the log has a removal, which frees nothing until a checkpoint. */
  wantsCheckpoint({ tables }: State): boolean {
    return this.isExceeded && tables.SPOG.overlay.removed.length > 0;
  }

  /** Fits the reserve to the store's size, in the background. */
  keepReserve(storedBytes: number): void {
    if (reserveBlocks(storedBytes) === (this.blocks ?? 0)) return;
    this.fill(storedBytes).catch(() => (this.isExceeded = true));
  }

  settled(): Promise<void> {
    return this.chores.drained();
  }

  /** Rejects only with `QUOTA`: no other trouble with the reserve is a reason to refuse a write. */
  private fill(storedBytes: number): Promise<void> {
    const blocks = reserveBlocks(storedBytes);
    return this.chores.run(async () => {
      if (blocks === (this.blocks ?? 0) || this.database.isClosed) return;
      this.blocks = undefined;
      try {
        await fillReserve(this.storeName, blocks);
      } catch (cause) {
        const error = storageError(cause);
        if (hasCode(error, 'QUOTA')) throw error;
      }
      this.blocks = blocks;
    });
  }

  private async free(spendsReserve: boolean, effort: Effort): Promise<void> {
    // Another connection may have spent it by now.
    this.blocks = undefined;
    await this.sweep().catch(ignore);
    if (spendsReserve) await deleteSideDatabase('reserve', this.storeName);
    await shrinkFiles(this.database, this.storeName, effort);
  }
}
