import { SixfoldError } from '../errors/error.js';
import type { Limits } from '../rpc/protocol.js';
import type { Retained, Storage } from '../storage/index.js';
import type { Features } from './features.js';
import { HeldWrites } from './held-writes.js';
import { Feed } from './live/feed.js';
import type { Watch } from './live/watch.js';
import { type Scope, storeScope } from './scope.js';

export interface SessionSettings {
  readonly limits: Limits;
  readonly hasFetch: boolean;
}

/** An open store, with the snapshots, transactions and subscriptions that its client has open. */
export class Session {
  /** By the id of the call that opened each. */
  readonly scopes = new Map<number, Scope>();
  readonly watches = new Map<number, Watch>();
  readonly feed: Feed;
  readonly heldWrites = new HeldWrites();
  /** What has to have taken note of a write before the app hears that it is done. */
  readonly afterWrites = new Set<() => Promise<unknown>>();
  private readonly store: Scope;

  constructor(
    readonly storage: Storage,
    readonly settings: SessionSettings,
    features: Features,
    /** Resolves once the app's thread is free. */
    readonly ping: () => Promise<unknown>,
  ) {
    this.store = storeScope(storage.queue, features, () => this.retainLatest());
    this.feed = new Feed(storage);
  }

  /** The latest state, once it has the small writes that the client has asked for so far. */
  retainLatest(): Promise<Retained> {
    const { queue, revisions } = this.storage;
    return this.heldWrites.read(() => queue.read(() => revisions.retainLatest()));
  }

  /** To be awaited between a write and its answer. */
  noteWrite(): Promise<unknown> | undefined {
    return this.afterWrites.size === 0
      ? undefined
      : Promise.allSettled([...this.afterWrites].map((note) => note()));
  }

  scope(id: number | undefined): Scope {
    const scope = id === undefined ? this.store : this.scopes.get(id);
    if (!scope) throw scopeEnded();
    return scope;
  }
}

export function scopeEnded(): SixfoldError {
  return new SixfoldError('CLOSED', 'The transaction or snapshot has ended.');
}
