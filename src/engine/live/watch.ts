import type { Filter } from '../../matchers/filter.js';
import type { LiveRun } from '../../rpc/protocol.js';
import { type Retained, revisionOf, type Tables } from '../../storage/index.js';
import type { Call } from '../call.js';
import type { View } from '../scope.js';
import { scopeEnded, type Session } from '../session.js';
import { type TouchedQuad, TouchedQuads } from './touched-quads.js';
import type { Dependencies, Watcher } from './watchers.js';

/** What one run of a read sees. */
export interface Run {
  readonly tables: Tables;
  /** For a subscription: all that has changed for it since its last run. Undefined if it has to read everything. */
  readonly touched?: readonly TouchedQuad[];
  readonly watch?: Watch;
}

/** The engine's side of a subscription. It collects the quads that touch it from one run to the next. */
export class Watch implements Watcher {
  readonly patterns: readonly (readonly Filter[])[];
  readonly settings: string | undefined;
  since = 0;
  /** Whatever the read keeps from one run to the next. */
  memory: unknown;
  private pending: TouchedQuads | undefined;

  constructor(
    private readonly session: Session,
    { patterns, settings }: Dependencies,
    private readonly onTouch: () => void,
  ) {
    this.patterns = patterns;
    this.settings = settings;
  }

  get wantsQuads(): boolean {
    return this.pending?.list !== undefined;
  }

  touch(quads?: readonly TouchedQuad[]): void {
    if (!quads) this.pending = undefined;
    else for (const quad of quads) this.pending?.add(quad);
    this.onTouch();
  }

  /**
   * An update reads the revision that its quads lead to, and not the latest: with a later commit half seen, the
   * result would be that of no revision.
   */
  async startRun(isFresh: boolean): Promise<Retained & Pick<Run, 'touched'>> {
    const { feed, storage } = this.session;
    const { announced } = feed;
    const touched = isFresh ? undefined : this.pending?.list;
    this.pending = new TouchedQuads();
    if (touched && announced) {
      return {
        ...storage.revisions.retain(announced),
        touched: revisionOf(announced) > this.since ? touched : [],
      };
    }
    const latest = await (isFresh ? this.session : storage.revisions).retainLatest();
    this.since = revisionOf(latest.state);
    return latest;
  }
}

/** As `call.view`, for a read that may be a run of a subscription. */
export async function startRun(call: Call, live: LiveRun | undefined): Promise<Run & View> {
  if (!live) return call.view();
  const watch = call.session.watches.get(live.watch);
  if (!watch) throw scopeEnded();
  const { state, release, touched } = await watch.startRun(live.isFresh);
  const run = { tables: state.tables, release, touched, watch };
  return call.request.isInferred ? call.infer(run) : run;
}

/** As `call.stream`, for such a read. */
export async function* streamRun<T, Last>(
  call: Call,
  live: LiveRun | undefined,
  work: (run: Run) => AsyncGenerator<T, Last> | Promise<AsyncGenerator<T, Last>>,
): AsyncGenerator<T, Last> {
  const run = await startRun(call, live);
  try {
    return yield* await work(run);
  } finally {
    run.release();
  }
}
