import { insertBatch, removeBatch } from '../../dataset/change-rows.js';
import type { Call } from '../../engine/call.js';
import { changesBetween, changesOfGroup, originOf } from '../../engine/live/commits.js';
import { SixfoldError } from '../../errors/error.js';
import type { Questions } from '../../rpc/protocol.js';
import type { Draft, State } from '../../storage/index.js';
import { ignore } from '../../tasks/serial.js';
import type { EncodedTerm } from '../../terms/encoded-term.js';
import { readOverlap, readStep } from './commits.js';
import { type Direction, type HistoryStatus, Stacks } from './stacks.js';
import type { Step } from './step.js';

export interface HistorySettings {
  readonly graph?: EncodedTerm;
  readonly mergeMs: number;
  readonly limit: number;
}

export interface HistoryQuestions extends Questions {
  status(status: HistoryStatus): void;
}

interface Move {
  readonly direction: Direction;
  isCommitted?: boolean;
}

/** Keeps a history's stacks in step with every commit of every tab, and commits its undos and redos. */
export class Recorder {
  private readonly stacks: Stacks;
  /** The undos and redos that are committed or about to be, by their revisions, until their commits come by. */
  private readonly moves = new Map<number, Move>();
  private users = 1;
  private stopObserving: () => void = ignore;
  private reported: string;
  private reporting: Promise<unknown> | undefined;

  constructor(
    private readonly owner: Call<HistoryQuestions>,
    private readonly settings: HistorySettings,
  ) {
    this.stacks = new Stacks(settings.mergeMs, settings.limit);
    this.reported = JSON.stringify(this.stacks.status);
  }

  start(): Promise<void> {
    const { owner } = this;
    return owner.scope.write(owner, true, async () => {
      this.stopObserving();
      this.stopObserving = await owner.session.feed.observe((before, after) => this.read(before, after));
      owner.session.afterWrites.add(this.report);
    });
  }

  retain(): void {
    this.users++;
  }

  release(): void {
    if (--this.users > 0) return;
    this.stopObserving();
    this.owner.session.afterWrites.delete(this.report);
  }

  async move(call: Call, direction: Direction): Promise<boolean> {
    const move: Move = { direction };
    let revision = 0;
    const work = async (draft: Draft): Promise<boolean> => {
      await this.catchUp(draft);
      // An attempt that seemed to fail may have been saved all the same.
      if (move.isCommitted) return true;
      this.moves.delete(revision);
      const step = this.stacks.next(direction);
      if (!step) return false;
      await removeBatch(draft, step.quads(direction === 'undo' ? 'added' : 'removed'));
      await insertBatch(draft, step.quads(direction === 'undo' ? 'removed' : 'added'));
      this.moves.set((revision = draft.base.revision + 1), move);
      return true;
    };
    try {
      return await call.scope.write(call, true, work);
    } catch (error) {
      this.moves.delete(revision);
      throw error;
    }
  }

  clear(call: Call): Promise<boolean> {
    return call.scope.write(call, true, async (draft) => {
      await this.catchUp(draft);
      this.stacks.clear();
      this.sendStatus();
      return false;
    });
  }

  private async catchUp({ base }: Draft): Promise<void> {
    if (await this.owner.session.feed.reach(base.revision)) return;
    throw new SixfoldError('CONFLICT', 'The history could not read the latest commits. Try again.');
  }

  /** Resolves once the app has the status that the commits so far lead to. */
  private readonly report = async (): Promise<void> => {
    const { storage, feed } = this.owner.session;
    const { state, release } = await storage.revisions.retainLatest();
    release();
    await feed.reach(state.revision);
    await this.reporting;
  };

  /** Reading may fail and be tried again, so nothing changes until the function that it gives is called. */
  private async read(before: State | undefined, after: State): Promise<() => void> {
    const note = await this.noteOf(before, after);
    return () => {
      note();
      for (const revision of this.moves.keys()) if (revision <= after.revision) this.moves.delete(revision);
      this.sendStatus();
    };
  }

  private async noteOf(before: State | undefined, after: State): Promise<() => void> {
    const { stacks } = this;
    const { graph } = this.settings;
    const steps = stacks.all;
    if (!before) return steps.length > 0 ? () => stacks.clear('unknown-changes') : ignore;
    if (originOf(after, this.owner.session.storage) !== 'local') {
      if (steps.length === 0) return ignore;
      const overlap = await readOverlap(changesBetween(before, after), graph, steps);
      return () => stacks.giveUp(...overlap);
    }
    const move = this.moves.get(after.revision);
    if (move) {
      return () => {
        stacks.move(move.direction);
        move.isCommitted = true;
      };
    }

    const writes = after.group
      ? (await changesOfGroup(after)).map((part) => [part])
      : [changesBetween(before, after)];
    const commits: (Step | undefined)[] = [];
    for (const parts of writes) commits.push(await readStep(parts, graph));
    const time = after.committedAt ?? Date.now();
    return () => commits.forEach((step) => (step ? stacks.record(step, time) : stacks.clear('large-step')));
  }

  private sendStatus(): void {
    const { status } = this.stacks;
    if (JSON.stringify(status) === this.reported) return;
    this.reported = JSON.stringify(status);
    this.reporting = this.owner.ask('status', status).catch(ignore);
  }
}
