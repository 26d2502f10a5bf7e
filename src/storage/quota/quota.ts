import { hasCode } from '../../errors/error.js';
import { ignore, Serial } from '../../tasks/serial.js';
import { storageError } from '../idb/connection.js';
import type { Database } from '../idb/database.js';
import { fillReserve, reserveBlocks } from './reserve.js';
import { type Effort, shrinkFiles } from '../idb/workarounds/shrink-files.js';
import { deleteSideDatabase } from '../idb/side-databases.js';

/** What comes before each further try. Browsers free room some time after a deletion. */
const EFFORTS: Effort[] = [{ waitMs: 0 }, { waitMs: 100 }, { waitMs: 300 }];
const EFFORTS_FOR_REMOVAL: Effort[] = [
  { waitMs: 0 },
  { waitMs: 100, rounds: 4 },
  { waitMs: 300, rounds: 12 },
  { waitMs: 1_000, rounds: 40 },
  { waitMs: 3_000, disconnects: true },
];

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

  /** Runs a write to IndexedDB. If the site is full, it frees what it can and runs it again. */
  async fit<T>(isRemoval: () => boolean, write: () => Promise<T>): Promise<T> {
    for (let attempt = 0; ; attempt++) {
      try {
        return await write();
      } catch (error) {
        if (!hasCode(error, 'QUOTA')) throw error;
        this.isExceeded = true;
        const effort = (isRemoval() ? EFFORTS_FOR_REMOVAL : EFFORTS).at(attempt);
        if (!effort) throw error;
        await this.chores.run(() => this.free(isRemoval(), effort));
      }
    }
  }

  /** Comes before the commit of a write that is no removal. Throws `QUOTA` if that would take the reserve's room. */
  async admitGrowth(storedBytes: number): Promise<void> {
    if (!this.isExceeded) return;
    await this.fit(
      () => false,
      () => this.fill(storedBytes),
    );
    this.isExceeded = false;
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
