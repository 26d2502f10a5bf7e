import { sealError } from '../errors/envelope.js';
import { hasCode } from '../errors/error.js';
import { type Draft, type Tables, type WriteOptions, WriteQueue } from '../storage/index.js';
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
    const scope = new TransactionScope(draft, call);
    session.scopes.set(id, scope);
    begin();
    try {
      await task.race(committing);
    } finally {
      if (hasCode(task.reason, 'DEADLOCK')) call.tell('ended', sealError(task.reason));
      session.scopes.delete(id);
      await scope.end();
    }
  });

  try {
    await Promise.race([begun, ended]);
    yield;
    commit();
    await ended;
    await session.noteWrite();
  } finally {
    await ended.catch(ignore);
  }
}

class TransactionScope implements Scope {
  /** The tables after the last write that ended. A read never sees half of one. */
  private tables: Tables;
  /** A step's source may be waiting for a later step, just as one of the store's writes may for another. */
  private readonly steps: WriteQueue;
  private readonly users = new Set<Task>();
  private isWriting = false;

  constructor(
    private readonly draft: Draft,
    private readonly owner: Call,
  ) {
    this.tables = draft.tables;
    this.steps = new WriteQueue(async (job) => job.succeed(await job.write.work(draft)), {
      stallMs: draft.tuning.stallMs,
      ping: owner.session.ping,
    });
    this.setWriting(false);
  }

  view(reader: Task): Promise<View> {
    this.users.add(reader);
    if (!this.isWriting) this.setWriting(false);
    const view = async (): Promise<View> => ({
      tables: this.tables,
      release: () => this.users.delete(reader),
    });
    return this.owner.session.heldWrites.read(() => this.steps.read(view));
  }

  write<T>(
    { task, request }: WriteRequester,
    isRepeatable: boolean,
    work: (draft: Draft) => Promise<T>,
    { isUnbounded }: WriteOptions = {},
  ): Promise<T> {
    this.users.add(task);
    const step = async (draft: Draft): Promise<T> => {
      this.setWriting(true);
      try {
        return await draft.step(task, () => work(draft));
      } finally {
        this.tables = draft.tables;
        this.setWriting(false);
      }
    };
    return this.steps
      .add({ task, isRepeatable, isSmall: request.isSmall, isUnbounded, work: step })
      .finally(() => this.users.delete(task));
  }

  setIdle(isIdle: boolean, task: Task): void {
    if (this.draft.task !== task) return;
    this.steps.setIdle(isIdle);
    this.owner.session.storage.queue.setIdle(isIdle, this.owner.task);
  }

  /** Stops the reads and writes that are still going on, since the draft's pages are about to change hands. */
  async end(): Promise<void> {
    for (const task of this.users) task.cancel(scopeEnded());
    await this.steps.drained();
  }

  private setWriting(isWriting: boolean): void {
    this.isWriting = isWriting;
    this.owner.session.storage.queue.setIdle(!isWriting, this.owner.task, this.users);
  }
}
