/** A round: a pull and, if edits are pending, a push, again and again while the server turns out to have moved on. */
import type { Caller } from '../../client/caller.js';
import { hasCode, SixfoldError } from '../../errors/error.js';
import { sleep } from '../../tasks/timers.js';
import type { Handle } from '../replica/attachment.js';
import type { Summary } from '../replica/lifecycle.js';
import type { Exchange } from './exchange.js';
import { sync } from './operations.js';

/** What a call changed in the local graph, and sent to the server. */
export interface SyncReport {
  readonly pulled: { readonly added: number; readonly removed: number };
  readonly pushed: { readonly added: number; readonly removed: number };
  /** How many conflicts it met, decided or not. */
  readonly conflicts: number;
}

export interface Intent {
  /** Whether the server is read even if there is nothing to send. */
  readonly pulls: boolean;
  readonly pushes: boolean;
  /** Whether the app asked for it, which counts as a use of the graph. */
  readonly isUse: boolean;
}

const ATTEMPTS = 6;
const RETRY_MS = 20;

/** Resolves to undefined if there was no need to ask the server, and otherwise calls `onBegin` first. */
export async function runRound(
  caller: Caller,
  handle: Handle,
  exchange: Exchange,
  { pulls, pushes, isUse }: Intent,
  onBegin: () => void,
): Promise<SyncReport | undefined> {
  const report = { pulled: { added: 0, removed: 0 }, pushed: { added: 0, removed: 0 }, conflicts: 0 };
  const look = (marksUse = false): Promise<Summary> =>
    caller.call(sync.write('beginRound'), { ...handle, isUse: marksUse });
  let retry: unknown;
  let hasPushed = false;

  for (let attempt = 0; ; attempt++) {
    try {
      const before = await look(isUse && attempt === 0);
      if (attempt === 0 && !pulls && before.pending === 0 && !before.hasOutbox) return undefined;
      onBegin();
      // Also before each push: only a pull shows conflicts, a deleted resource, and what became of a lost request.
      const { added, removed, conflicts, confirmsPush } = await exchange.pull(before);
      report.pulled.added += added;
      report.pulled.removed += removed;
      report.conflicts += conflicts;
      // A pull that has committed does nothing more that could fail.
      if (!pushes) return report;
      // What is pending now was edited during the push.
      if (hasPushed && confirmsPush) return report;

      const after = await look();
      if (after.pending === 0) return report;
      if (attempt === ATTEMPTS) break;
      if (after.hasOutbox) continue;
      const outcome = await exchange.push(after);
      hasPushed = outcome.push !== undefined;
      if (outcome.push) report.pushed = { added: outcome.push.added, removed: outcome.push.removed };
      if (!(retry = outcome.retry)) return report;
    } catch (error) {
      // Another tab synced in between, so what the server said is out of date.
      if (!hasCode(error, 'CONFLICT') || attempt === ATTEMPTS) throw error;
      retry = error;
    }
    if (attempt > 0) await sleep(Math.random() * RETRY_MS * 2 ** attempt);
  }
  throw retry ?? new SixfoldError('CONFLICT', 'Another tab keeps syncing the same graph.');
}
