import { type Draft, type Tables, WriteQueue } from '../storage/index.js';
import { ignore } from '../tasks/serial.js';
import type { Task } from '../tasks/task.js';
import type { Call } from './call.js';
import type { Scope, View, WriteRequester } from './scope.js';
import { scopeEnded } from './session.js';

/** A stream of two steps: the first begins the transaction, the second commits it. Cancelling rolls it back. */
export async function* transaction(call: Call): AsyncGenerator<void, void> {
  const { id, session, task } = call;
  let begin!: () => void;
  let commit!: () => void;
  const begun = new Promise<void>((resolve) => (begin = resolve));
  const committing = new Promise<void>((resolve) => (commit = resolve));

  const ended = call.scope.write(call, false, async (draft) => {
    const scope = new TransactionScope(draft, session.storage.queue);
    session.scopes.set(id, scope);
    begin();
    try {
      await task.race(committing);
    } finally {
      session.scopes.delete(id);
      await scope.end();
    }
  });

  try {
    await Promise.race([begun, ended]);
    yield;
    commit();
    await ended;
  } finally {
    await ended.catch(ignore);
  }
}

class TransactionScope implements Scope {
  /** The tables after the last write that ended. A read never sees half of one. */
  private tables: Tables;
  /** A step's source may be waiting for a later step, just as one of the store's writes may for another. */
  private readonly steps = new WriteQueue();
  private readonly users = new Set<Task>();
  private isWriting = false;

  constructor(
    private readonly draft: Draft,
    private readonly queue: WriteQueue,
  ) {
    this.tables = draft.tables;
    queue.setIdle(true);
  }

  async view(reader: Task): Promise<View> {
    this.users.add(reader);
    if (!this.isWriting) this.queue.setIdle(true);
    return { tables: this.tables, release: () => this.users.delete(reader) };
  }

  write<T>(
    { task, timeoutMs }: WriteRequester,
    _repeatable: boolean,
    work: (draft: Draft) => Promise<T>,
  ): Promise<T> {
    this.users.add(task);
    const step = async (): Promise<T> => {
      this.setWriting(true);
      try {
        return await this.draft.step(task, () => work(this.draft));
      } finally {
        this.tables = this.draft.tables;
        this.setWriting(false);
      }
    };
    return this.steps.run(task, step, timeoutMs).finally(() => this.users.delete(task));
  }

  setIdle(isIdle: boolean): void {
    this.steps.setIdle(isIdle);
    this.queue.setIdle(isIdle);
  }

  /** Stops the reads and writes that are still going on, since the draft's pages are about to change hands. */
  async end(): Promise<void> {
    for (const task of this.users) task.cancel(scopeEnded());
    await this.steps.drained();
  }

  private setWriting(isWriting: boolean): void {
    this.isWriting = isWriting;
    this.queue.setIdle(!isWriting);
  }
}
