import type { Task } from '../../tasks/task.js';
import { IdSet } from '../dictionary/id-set.js';
import type { NextSerials } from '../dictionary/ids.js';
import type { PageWriter } from '../pages/page-writer.js';
import type { Author } from '../records/author.js';
import { FORMAT_VERSION } from '../records/head.js';
import type { LogEntry } from '../records/log-entry.js';
import { type Delta, composeAll, isEmptyDelta, emptyDelta, weighDelta } from '../runs/delta.js';
import type { Tuples } from '../runs/tuples.js';
import {
  type AnyRun,
  TABLE_NAMES,
  type TableName,
  tableOf,
  type TableRuns,
  type Tables,
  TERM_KEEPERS,
  typeOf,
} from '../tables/schema.js';
import { type State, tablesOfRoots } from '../wal/state.js';
import { Table } from '../tables/table.js';
import type { Root } from '../btree/node.js';
import { updateTree } from '../btree/update.js';
import type { Tuning } from '../tuning.js';

/** Hears of an exact change to the quads, as rows in SPOG order, once the indexes have it. It may change the draft. */
export type QuadsListener = (draft: Draft, delta: Delta<Tuples>) => Promise<void>;

/** The tables that only say how terms are stored and found. */
const AUXILIARY: readonly TableName[] = ['terms', 'chunks', 'keys', 'order'];

/** The tables that grow at their ends, and whose entries may be long. */
const APPENDED: readonly TableName[] = ['terms', 'chunks'];

/** How many entries an overlay may gather, as a share of `chunkQuads`. All tables hold theirs at once. */
const GATHERED_SHARE = 3 / 4;

/** Ends a step that would make a group commit too large for the log, or too slow. */
export class GroupFull extends Error {}

/** A write in progress, or a group of small ones. Nobody else sees it until it is committed. */
export class Draft {
  tables: Tables;
  nextSerials: NextSerials;
  /** The ids of the quads that this write removed: terms that may have lost their last use. Only a checkpoint has them. */
  readonly loosened = new IdSet();
  /** Whether the draft was cleared, so that its ids are not the base's. */
  renumbered = false;
  private hasChanged = false;
  private readonly listeners = new Set<QuadsListener>();
  /** The changes so far, while they are light enough for one log record. */
  private steps: { name: TableName; change: Delta<AnyRun> }[] | undefined = [];
  private weight = 0;
  private isGathering = false;
  /** In a group commit, the quads of each write that has changed something. */
  private group: Delta<Tuples>[] | undefined;

  constructor(
    readonly base: State,
    readonly pages: PageWriter,
    readonly tuning: Tuning,
    public task: Task,
  ) {
    this.tables = base.tables;
    this.nextSerials = base.nextSerials;
  }

  async change<Name extends TableName>(name: Name, exact: Delta<TableRuns[Name]>): Promise<void> {
    const change: Delta<AnyRun> = exact;
    if (isEmptyDelta(change)) return;
    this.hasChanged ||= !this.renumbered && !AUXILIARY.includes(name);
    this.weight += weighDelta(change);
    if (this.weight > (this.group ? this.tuning.logWeight : this.tuning.recordWeight))
      this.requireCheckpoint();
    if (this.steps) this.steps.push({ name, change });
    else this.loosen(name, change);

    this.tables = { ...this.tables, [name]: tableOf(this.tables, name).changed(change) };
    if (this.isDue(name)) await this.flushTable(name);
  }

  /**
   * Runs work that makes one large change after another, and lets them gather in the overlays: scattered entries
   * rewrite nearly every page of a tree, however many they are.
   */
  async gather<T>(work: () => Promise<T>): Promise<T> {
    this.isGathering = true;
    const result = await work().finally(() => (this.isGathering = false));
    for (const name of TABLE_NAMES) if (this.isDue(name)) await this.flushTable(name);
    return result;
  }

  /**
   * Runs one step of a longer write, and undoes it if it fails. The tables as they are now stay readable until the
   * write ends, so a step may scan them while it changes the draft.
   */
  async step<T>(task: Task, work: () => Promise<T>): Promise<T> {
    const { tables, nextSerials, hasChanged, steps, weight, task: outer } = this;
    const stepCount = steps?.length ?? 0;
    const mark = this.pages.mark();
    this.task = task;
    try {
      return await work();
    } catch (error) {
      Object.assign(this, { tables, nextSerials, hasChanged, steps: steps?.slice(0, stepCount), weight });
      this.pages.rollBack(mark);
      throw error;
    } finally {
      this.task = outer;
    }
  }

  /**
   * Runs further writes as one step, and makes the draft a group commit. `quadsOf` gives what each of them changed; without
   * it they are one write. Throws `GroupFull` if they do not fit. Precondition: the draft needs no checkpoint.
   */
  async join<T>(task: Task, work: () => Promise<T>, quadsOf?: (result: T) => Delta<Tuples>[]): Promise<T> {
    const group = (this.group ??= this.hasChanged ? [this.changeSince(0, 'SPOG')] : []);
    const from = this.steps!.length;
    this.hasChanged = false;
    try {
      const result = await this.step(task, work);
      if (quadsOf) group.push(...quadsOf(result).filter((quads) => !isEmptyDelta(quads)));
      else if (this.hasChanged) group.push(this.changeSince(from, 'SPOG'));
      return result;
    } finally {
      this.hasChanged = group.length > 0;
    }
  }

  get isGroup(): boolean {
    return this.group !== undefined;
  }

  /** Whether the write will be committed as a checkpoint rather than as a log record. */
  get needsCheckpoint(): boolean {
    return this.steps === undefined;
  }

  /** Whether the data differs from the base's, and not merely the way it is stored. */
  get changesData(): boolean {
    return this.hasChanged;
  }

  /** The listener stays until the write ends. */
  subscribe(listener: QuadsListener): void {
    this.listeners.add(listener);
  }

  /** Tells the listeners, one after the other. */
  async announce(delta: Delta<Tuples>): Promise<void> {
    for (const listener of this.listeners) await listener(this, delta);
  }

  requireCheckpoint(): void {
    if (this.group) throw new GroupFull();
    for (const { name, change } of this.steps ?? []) this.loosen(name, change);
    this.steps = undefined;
  }

  /** For a migration, which then brings the tables to the current format. Only a checkpoint records a format. */
  raiseFormat(): void {
    this.requireCheckpoint();
    this.tables = { ...this.tables, format: FORMAT_VERSION };
  }

  /** Starts again from empty tables and the given serials. Precondition: the draft is untouched. */
  clear(nextSerials: NextSerials): void {
    this.requireCheckpoint();
    this.renumbered = true;
    this.pages.replaceAll();
    this.nextSerials = nextSerials;
    this.tables = tablesOfRoots(this.tables.format, this.pages, {});
  }

  /** Makes these trees the store's data. Precondition: the draft was cleared, and the trees are of its new pages. */
  adopt(format: number, roots: Partial<Record<TableName, Root>>): void {
    this.hasChanged = true;
    this.tables = tablesOfRoots(format, this.pages, roots);
  }

  /** The whole write as one log entry. Precondition: it needs no checkpoint. */
  toLogEntry(author: Author): LogEntry {
    const changes = new Map<TableName, Delta<AnyRun>>();
    for (const name of TABLE_NAMES) {
      const change: Delta<AnyRun> = this.changeSince(0, name);
      if (!isEmptyDelta(change)) changes.set(name, change);
    }
    const { nextSerials, group } = this;
    return { nextSerials, changes, author, group: group && group.length > 1 ? group : undefined };
  }

  /** Writes a table's overlay into its tree. */
  async flushTable(name: TableName): Promise<void> {
    const { root, overlay, type } = tableOf(this.tables, name);
    if (isEmptyDelta(overlay)) return;
    const newRoot = await updateTree(this.pages, this.tuning, root, overlay);
    this.tables = { ...this.tables, [name]: new Table(this.pages, newRoot, emptyDelta(type)) };
  }

  private loosen(name: TableName, { removed }: Delta<AnyRun>): void {
    if (name === 'SPOG' || TERM_KEEPERS.some((keeper) => keeper === name))
      this.loosened.addAll((removed as Tuples).cells);
  }

  /** What the steps from one on have done to a table. */
  private changeSince<Name extends TableName>(from: number, name: Name): Delta<TableRuns[Name]> {
    const own = this.steps!.slice(from).filter((step) => step.name === name);
    const changes = own.map((step) => step.change);
    const change = changes.length > 0 ? composeAll(typeOf(name), changes) : emptyDelta(typeOf(name));
    return change as Delta<TableRuns[Name]>;
  }

  /** Whether a table's overlay has outgrown its place in memory. */
  private isDue(name: TableName): boolean {
    if (this.steps) return false;
    const { overlay } = tableOf(this.tables, name);
    return this.isGathering && !APPENDED.includes(name)
      ? overlay.added.length + overlay.removed.length >= GATHERED_SHARE * this.tuning.chunkQuads
      : weighDelta(overlay) > this.tuning.logWeight;
  }
}
