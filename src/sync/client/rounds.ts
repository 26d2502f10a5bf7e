/** A round: a pull and, if edits are pending, their delivery. */
import type { Caller } from '../../client/caller.js';
import { hasCode } from '../../errors/error.js';
import type { Handle } from '../replica/attachment.js';
import type { Summary } from '../replica/summary.js';
import { ATTEMPTS, deliver, pause } from './delivery.js';
import type { Exchange, Pulled } from './exchange.js';
import { sync } from './operations.js';

/** What a call changed in the local graph, and sent to the server. */
export interface SyncReport {
  /** How many triples the pull added to the local graph, and removed from it. */
  readonly pulled: { readonly added: number; readonly removed: number };
  /** How many additions and removals the server took. */
  readonly pushed: { readonly added: number; readonly removed: number };
  /** How many conflicts it met, decided or not. */
  readonly conflicts: number;
}

/** A report that is still being added to. */
export interface Tally {
  pulled: { added: number; removed: number };
  pushed: { added: number; removed: number };
  conflicts: number;
}

export const newTally = (): Tally => ({
  pulled: { added: 0, removed: 0 },
  pushed: { added: 0, removed: 0 },
  conflicts: 0,
});

export interface Intent {
  /** Whether the server is read even if there is nothing to send. */
  readonly pulls: boolean;
  readonly pushes: boolean;
  /** Whether edits that the server has rejected are tried again. */
  readonly retries: boolean;
  /** Whether the app asked for it, which counts as a use of the graph. */
  readonly isUse: boolean;
  /** The URLs for which the server has announced a change. */
  readonly announced?: ReadonlySet<string>;
}

export const hasWork = ({ hasWork, rejected }: Summary, { pushes, retries }: Intent): boolean =>
  pushes && (hasWork || (retries && rejected > 0));

export class Round {
  constructor(
    readonly caller: Caller,
    readonly handle: Handle,
    readonly exchange: Exchange,
    readonly tally: Tally,
  ) {}

  /** Resolves to whether there was any need to ask the server. If there is, it calls `onBegin` first. */
  async run(intent: Intent, onBegin?: () => void): Promise<boolean> {
    for (let attempt = 0; ; attempt++) {
      try {
        const before = await this.look(intent.isUse && attempt === 0);
        if (attempt === 0 && !intent.pulls && !hasWork(before, intent)) return false;
        onBegin?.();
        // Also before each push: only a pull shows conflicts, a deleted resource, and what became of a lost request.
        const { isGone } = await this.pull(false, before);
        // A pull that has committed does nothing more that could fail.
        if (intent.pushes && !isGone) await deliver(this, intent.retries);
        return true;
      } catch (error) {
        // Another tab synced in between, so what the server said is out of date.
        if (!hasCode(error, 'CONFLICT') || attempt === ATTEMPTS) throw error;
        await pause(attempt);
      }
    }
  }

  look(isUse = false): Promise<Summary> {
    return this.caller.call(sync.write('beginRound'), { ...this.handle, isUse });
  }

  async pull(isCheck: boolean, summary?: Summary): Promise<Pulled> {
    const pulled = await this.exchange.pull(summary ?? (await this.look()), isCheck);
    this.tally.pulled.added += pulled.added;
    this.tally.pulled.removed += pulled.removed;
    this.tally.conflicts += pulled.conflicts;
    return pulled;
  }
}
