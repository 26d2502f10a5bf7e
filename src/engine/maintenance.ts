/** The operations on the store as a whole. */
import { countAllQuads } from '../dataset/index-reads.js';
import { revisionOf, type State } from '../storage/index.js';
import type { Call } from './call.js';
import { snapshotScope } from './scope.js';

/** What `stats` gives. */
export interface Stats {
  /** The quads in all graphs. */
  readonly quads: number;
  /** The terms in the dictionary. Those that lost their last use count until the next checkpoint. */
  readonly terms: number;
  /** How many writes have changed the data. */
  readonly revision: number;
  /** The B-tree pages in use. */
  readonly pages: number;
  /** The size of those pages, without the log and the browser's own overhead. */
  readonly storedBytes: number;
  /** The small commits in the log, which the next checkpoint moves into the pages. */
  readonly logRecords: number;
  /** The estimated memory of this connection's page cache. */
  readonly cachedBytes: number;
  /** How many times one of this connection's subscriptions was brought up to date because commits touched it. */
  readonly subscriptionReruns: number;
  /** What this connection has asked of IndexedDB since it was opened. */
  readonly io: { readonly pagesRead: number; readonly recordsWritten: number };
}

export async function withLatest<T>(call: Call, work: (state: State) => Promise<T> | T): Promise<T> {
  const { state, release } = await call.session.retainLatest();
  try {
    return await work(state);
  } finally {
    release();
  }
}

export function stats(call: Call): Promise<Stats> {
  const { cache, database } = call.session.storage;
  return withLatest(call, (state) => ({
    quads: countAllQuads(state.tables),
    terms: state.tables.terms.size,
    revision: revisionOf(state),
    pages: state.head.usage.pages,
    storedBytes: state.head.usage.bytes,
    logRecords: state.logRecords,
    cachedBytes: cache.bytes,
    subscriptionReruns: call.session.feed.reruns,
    io: { ...database.io },
  }));
}

export async function pauseStorage({ session }: Call, { ms }: { ms: number }): Promise<void> {
  session.storage.pauseFor(ms);
}

export function applySaved(call: Call): Promise<void> {
  return call.session.storage.applySavedWrites();
}

/** A stream of one step, which gives the revision. The snapshot lasts until the stream is cancelled. */
export async function* snapshot({ id, session }: Call): AsyncGenerator<number, void> {
  const retained = await session.retainLatest();
  session.scopes.set(id, snapshotScope(session.storage, retained));
  try {
    yield revisionOf(retained.state);
  } finally {
    session.scopes.delete(id);
    retained.release();
  }
}
