/** Where a call reads and writes: the store itself, or a snapshot of it. Transactions have a file of their own. */
import { SixfoldError } from '../errors/error.js';
import type { Draft, Retained, Storage, Tables } from '../storage/index.js';
import { ignore } from '../tasks/serial.js';
import type { Task } from '../tasks/task.js';
import type { Features } from './features.js';

/** Tables that stay readable until they are released. */
export interface View {
  readonly tables: Tables;
  readonly release: () => void;
}

/** Who asks for a write. */
export interface WriteRequester {
  readonly task: Task;
  readonly timeoutMs: number;
}

export interface Scope {
  view(reader: Task): Promise<View>;
  /** Applies all of `work` or none. `repeatable` says that it may be run again from the start. */
  write<T>(writer: WriteRequester, repeatable: boolean, work: (draft: Draft) => Promise<T>): Promise<T>;
  /** Says that the running write waits for the app from now on, or that it works again. */
  setIdle(isIdle: boolean): void;
}

function viewOf({ state, release }: Retained): View {
  return { tables: state.tables, release };
}

export function storeScope(storage: Storage, features: Features): Scope {
  return {
    view: async () => viewOf(await storage.revisions.retainLatest()),
    write<T>({ task, timeoutMs }: WriteRequester, repeatable: boolean, work: (draft: Draft) => Promise<T>) {
      const withDerivedTables = async (draft: Draft): Promise<T> => {
        // Under the write lock, since another tab may have added such tables a moment ago.
        for (const { maintain } of await features.derivedTablesOf(draft.tables, task))
          draft.subscribe(maintain);
        return work(draft);
      };
      return storage.write(task, repeatable, withDerivedTables, timeoutMs);
    },
    setIdle: (isIdle) => storage.queue.setIdle(isIdle),
  };
}

export function snapshotScope(storage: Storage, { state }: Retained): Scope {
  return {
    view: async () => viewOf(storage.revisions.retain(state)),
    write: () => Promise.reject(new SixfoldError('INVALID_ARGUMENT', 'A snapshot cannot be written to.')),
    setIdle: ignore,
  };
}
