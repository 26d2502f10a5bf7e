/** Where a call reads and writes: the store itself, or a snapshot of it. Transactions have a file of their own. */
import { SixfoldError } from '../errors/error.js';
import type { Scoped } from '../rpc/protocol.js';
import type { Draft, Retained, Storage, Tables, WriteOptions, WriteQueue } from '../storage/index.js';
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
  readonly id: number;
  readonly task: Task;
  readonly request: Scoped;
}

export interface Scope {
  /** It shows the small writes that the scope was given before. */
  view(reader: Task): Promise<View>;
  /** Applies all of `work` or none. `isRepeatable` says that it may be run again from the start. */
  write<T>(
    writer: WriteRequester,
    isRepeatable: boolean,
    work: (draft: Draft) => Promise<T>,
    options?: WriteOptions,
  ): Promise<T>;
  /** Says that the write of this task, if it is running, waits for the app from now on, or that it works again. */
  setIdle(isIdle: boolean, task: Task): void;
}

function viewOf({ state, release }: Retained): View {
  return { tables: state.tables, release };
}

export function storeScope(
  queue: WriteQueue,
  features: Features,
  retainLatest: () => Promise<Retained>,
): Scope {
  // Under the write lock, since another tab may have added such tables a moment ago.
  const prepare = async (draft: Draft): Promise<void> => {
    for (const { maintain } of await features.derivedTablesOf(draft.tables, draft.task))
      draft.subscribe(maintain);
  };
  return {
    view: async () => viewOf(await retainLatest()),
    write: ({ id, task, request: { isSmall, isBrief, mayFetch } }, isRepeatable, work, options) =>
      queue.add({
        task,
        isRepeatable,
        work,
        prepare,
        isSmall: isSmall || isBrief,
        number: isSmall ? id : undefined,
        mayJoin: isSmall && !mayFetch,
        ...options,
      }),
    setIdle: (isIdle, task) => queue.setIdle(isIdle, task),
  };
}

export function snapshotScope(storage: Storage, { state }: Retained): Scope {
  return {
    view: async () => viewOf(storage.revisions.retain(state)),
    write: () => Promise.reject(new SixfoldError('INVALID_ARGUMENT', 'A snapshot cannot be written to.')),
    setIdle: ignore,
  };
}
