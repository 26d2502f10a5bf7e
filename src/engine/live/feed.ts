import type { CommitReport } from '../../rpc/protocol.js';
import { deltasBetween, revisionOf, type State, type Storage } from '../../storage/index.js';
import { Task } from '../../tasks/task.js';
import { QuadBatcher } from '../../terms/batch.js';
import {
  type ChangedQuads,
  changesBetween,
  changesOfGroup,
  MAX_LISTED_QUADS,
  MAX_LISTED_TEXT,
  originOf,
} from './commits.js';
import { Follower, type OnCommit } from './follower.js';
import type { TouchedQuads } from './touched-quads.js';
import { type Watcher, Watchers } from './watchers.js';

type CommitListener = (report: CommitReport) => void;

/** Tells subscriptions and listeners of commits. It follows the store only while there are any. */
export class Feed {
  /** How many times a subscription was told to bring its result up to date. */
  reruns = 0;
  private readonly watchers = new Watchers();
  /** Each with the revision that the store had when it began to listen. */
  private readonly listeners = new Map<CommitListener, number>();
  private readonly observers = new Map<OnCommit, number>();
  private follower: Follower | undefined;
  private isPaused = false;

  constructor(private readonly storage: Storage) {}

  /** Resolves, once no later commit can be missed, to the function that stops the watching. */
  watch(watcher: Watcher, patterns = watcher.patterns): Promise<() => void> {
    return this.join((revision) => {
      watcher.since = revision;
      return this.watchers.add(watcher, patterns);
    });
  }

  /** The state up to which every watcher has been touched. */
  get announced(): State | undefined {
    return this.follower?.state;
  }

  listen(listener: CommitListener): Promise<() => void> {
    return this.join((revision) => {
      this.listeners.set(listener, revision);
      return () => this.listeners.delete(listener);
    });
  }

  /** For a feature that looks at the states themselves. */
  observe(observer: OnCommit): Promise<() => void> {
    return this.join((revision) => {
      this.observers.set(observer, revision);
      return () => this.observers.delete(observer);
    });
  }

  /** Resolves to whether all have been told of the commits up to this revision. */
  async reach(revision: number): Promise<boolean> {
    return (await this.follower?.reachRevision(revision)) ?? false;
  }

  setPaused(isPaused: boolean): void {
    this.isPaused = isPaused;
    if (isPaused) this.follower?.unpin();
    else this.follower?.repin();
  }

  private async join(add: (revision: number) => () => void): Promise<() => void> {
    const latest = await this.storage.revisions.retainLatest();
    const remove = add(revisionOf(latest.state));
    if (this.follower) latest.release();
    else this.follower = new Follower(this.storage, latest, (before, after) => this.report(before, after));
    if (this.isPaused) this.follower.unpin();
    return () => {
      remove();
      if (this.watchers.all.size > 0 || this.listeners.size > 0 || this.observers.size > 0) return;
      this.follower?.stop();
      this.follower = undefined;
    };
  }

  private async report(before: State | undefined, after: State): Promise<() => void> {
    const revision = revisionOf(after);
    const touched = new Set(before ? [] : this.watchers.all);
    const listed = new Map<Watcher, TouchedQuads>();
    const listeners = [...this.listeners].filter(([, since]) => since < revision);
    const isListed = listeners.length > 0;
    const whole = before && (await this.compare(before, after, touched, listed, isListed && !after.group));
    const writes = before && isListed && after.group ? await changesOfGroup(after) : [whole];
    const origin = before ? originOf(after, this.storage) : 'other';
    const notes: (() => void)[] = [];
    for (const [observer, since] of this.observers)
      if (since < revision) notes.push(await observer(before, after));
    const groups = before && (await changedSettings(before, after));
    if (groups?.size) {
      for (const watcher of this.watchers.all)
        if (watcher.settings && groups.has(watcher.settings)) touched.add(watcher);
    }
    return () => {
      for (const watcher of new Set([...touched, ...listed.keys()])) {
        if (watcher.since < revision && this.watchers.all.has(watcher))
          watcher.touch(touched.has(watcher) ? undefined : listed.get(watcher)!.list);
      }
      for (const note of notes) note();
      writes.forEach((quads, at) => {
        if (quads?.added.cells.length === 0 && quads.removed.cells.length === 0) return;
        for (const [listener] of listeners)
          listener({ revision: revision - writes.length + at + 1, origin, quads });
      });
    };
  }

  /** Finds the watchers that a commit touches and, if they are wanted and not too many, lists its quads. */
  private async compare(
    before: State,
    after: State,
    touched: Set<Watcher>,
    listed: Map<Watcher, TouchedQuads>,
    lists: boolean,
  ): Promise<ChangedQuads | undefined> {
    if (!lists && this.watchers.all.size === 0) return undefined;
    const task = new Task();
    const [added, removed] = [new QuadBatcher(), new QuadBatcher()];
    for await (const change of changesBetween(before, after)) {
      for (const [batch, list] of [
        [change.added, added],
        [change.removed, removed],
      ] as const) {
        await this.watchers.findTouched(batch, touched, listed, task);
        if (lists) list.append(batch);
      }
      lists &&=
        added.quadCount + removed.quadCount <= MAX_LISTED_QUADS &&
        added.textLength + removed.textLength <= MAX_LISTED_TEXT;
      if (!lists && this.watchers.areAllIn(touched)) break;
      await task.pace();
    }
    return lists ? { added: added.take(), removed: removed.take() } : undefined;
  }
}

/** The groups of the settings that differ. An entry starts with its setting's name, and that with `group/`. */
async function changedSettings({ tables: before }: State, { tables: after }: State): Promise<Set<string>> {
  const groups = new Set<string>();
  if (before.settings === after.settings) return groups;
  for await (const { added, removed } of deltasBetween(before.settings, after.settings))
    for (const entry of [...added.texts, ...removed.texts]) groups.add(entry.split('/', 1)[0]);
  return groups;
}
