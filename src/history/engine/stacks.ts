import type { EncodedTerm } from '../../terms/encoded-term.js';
import { ForeignChange } from './foreign-change.js';
import type { Step } from './step.js';

/** What a history can do now. */
export interface HistoryStatus {
  /** Whether there is a step to undo. */
  readonly canUndo: boolean;
  /** Whether there is a step to redo. */
  readonly canRedo: boolean;
  /**
   * Why the history had to be cleared, until there is a new step. `'large-step'`: a commit was too large to keep.
   * `'unknown-changes'`: a backup was restored, or this tab was frozen and has missed other tabs' commits.
   */
  readonly clearedBy?: 'large-step' | 'unknown-changes';
}

export type Direction = 'undo' | 'redo';

/** Beyond this many characters in all, the oldest steps are dropped. */
const MAX_WEIGHT = 2 ** 25;

/** The steps that can be undone and redone, the next of each last. None is empty. */
export class Stacks {
  private readonly steps: Record<Direction, Step[]> = { undo: [], redo: [] };
  /** The last commit, for as long as another may join its step. */
  private last: { keys: ReadonlySet<string>; time: number; step: Step } | undefined;
  private clearedBy: HistoryStatus['clearedBy'];

  constructor(
    private readonly mergeMs: number,
    private readonly limit: number,
  ) {}

  get status(): HistoryStatus {
    const { steps, clearedBy } = this;
    return {
      canUndo: steps.undo.length > 0,
      canRedo: steps.redo.length > 0,
      ...(clearedBy && { clearedBy }),
    };
  }

  get all(): Step[] {
    return [...this.steps.undo, ...this.steps.redo];
  }

  next(direction: Direction): Step | undefined {
    return this.steps[direction].at(-1);
  }

  /** Notes a commit of the app's own. */
  record(commit: Step, time: number): void {
    if (commit.isEmpty) return;
    const { last, steps } = this;
    const keys = new Set(commit.properties.keys());
    const isSame = last?.keys.size === keys.size && [...keys].every((key) => last.keys.has(key));
    // The clock may have been set back.
    const joins = isSame && Math.abs(time - last.time) < this.mergeMs && this.next('undo') === last.step;
    const step = joins ? steps.undo.pop()! : commit;
    if (joins) step.append(commit);
    if (!step.isEmpty) steps.undo.push(step);
    steps.redo = [];
    this.last = { keys, time, step };
    this.clearedBy = undefined;

    let weight = steps.undo.reduce((sum, { weight }) => sum + weight, 0);
    while (steps.undo.length > this.limit || (weight > MAX_WEIGHT && steps.undo.length > 1))
      weight -= steps.undo.shift()!.weight;
  }

  /** Notes that the next step was undone or redone. */
  move(direction: Direction): void {
    this.steps[direction === 'undo' ? 'redo' : 'undo'].push(this.steps[direction].pop()!);
    this.last = undefined;
  }

  /** Notes that someone else has changed these properties. */
  giveUp(keys: ReadonlySet<string>, blankSubjects: ReadonlySet<EncodedTerm>): void {
    if (keys.size + blankSubjects.size === 0) return;
    for (const direction of ['undo', 'redo'] as const) {
      const change = new ForeignChange(keys, blankSubjects);
      for (const step of this.steps[direction].toReversed()) change.prune(step);
      this.steps[direction] = this.steps[direction].filter(({ isEmpty }) => !isEmpty);
    }
  }

  clear(cause?: HistoryStatus['clearedBy']): void {
    this.steps.undo = [];
    this.steps.redo = [];
    this.last = undefined;
    this.clearedBy = cause;
  }
}
