/** Wakes the subscriptions of inferred readers for the quads that a commit entails, and not only for its own. */
import { changesBetween } from '../engine/live/commits.js';
import type { TouchedQuads } from '../engine/live/touched-quads.js';
import { type Watcher, Watchers } from '../engine/live/watchers.js';
import type { Session } from '../engine/session.js';
import { hasCode } from '../errors/error.js';
import { compileFilter } from '../matchers/filter.js';
import { revisionOf, type State } from '../storage/index.js';
import { Task } from '../tasks/task.js';
import { QuadBatcher } from '../terms/batch.js';
import { consequencesOf } from './consequences.js';

/** After a larger commit, every subscription reads anew. */
const MAX_QUADS = 4096;

interface Following {
  readonly watchers: Watchers;
  readonly stop: Promise<() => void>;
}

const following = new WeakMap<Session, Following>();

/** As `Feed.watch`. */
export async function watchEntailed(session: Session, watcher: Watcher): Promise<() => void> {
  const { feed } = session;
  let own = following.get(session);
  if (!own) {
    const watchers = new Watchers();
    const stop = feed.observe((before, after) => report(session, watchers, before, after));
    following.set(session, (own = { watchers, stop }));
  }
  const { watchers, stop } = own;
  const remove = watchers.add(watcher, watcher.patterns);
  const leave = (): void => {
    remove();
    if (watchers.all.size > 0) return;
    following.delete(session);
    stop.then((end) => end(), remove);
  };
  try {
    await stop;
    // The feed itself tells it of settings, and of commits that cannot be compared.
    const unwatch = await feed.watch(watcher, []);
    return () => {
      unwatch();
      leave();
    };
  } catch (error) {
    leave();
    throw error;
  }
}

async function report(
  session: Session,
  watchers: Watchers,
  before: State | undefined,
  after: State,
): Promise<() => void> {
  const touched = new Set<Watcher>();
  const listed = new Map<Watcher, TouchedQuads>();
  const task = new Task();
  const changed = before && (await changedQuads(before, after));
  const consequences =
    changed &&
    (await consequencesOf(after.tables, changed.take(), task, session.settings.limits.queryBytes).catch(
      (error: unknown) => {
        // The subscriptions' own runs report it, if it concerns them.
        if (!hasCode(error, 'LIMIT')) throw error;
      },
    ));
  if (consequences) {
    for (const watcher of consequences.predicates.length > 0 ? watchers.all : []) {
      if (watcher.patterns.some(([, filter]) => consequences.predicates.some(compileFilter(filter))))
        touched.add(watcher);
    }
    await watchers.findTouched(consequences.quads, touched, listed, task);
  }
  return () => {
    for (const watcher of watchers.all) {
      if (watcher.since >= revisionOf(after)) continue;
      if (!consequences || touched.has(watcher)) watcher.touch();
      else if (listed.has(watcher)) watcher.touch(listed.get(watcher)!.list);
    }
  };
}

/** Those added and those removed. Undefined if they are too many. */
async function changedQuads(before: State, after: State): Promise<QuadBatcher | undefined> {
  const quads = new QuadBatcher();
  for await (const { added, removed } of changesBetween(before, after)) {
    quads.append(added);
    quads.append(removed);
    if (quads.quadCount > MAX_QUADS) return undefined;
  }
  return quads;
}
