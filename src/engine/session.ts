import { SixfoldError } from '../errors/error.js';
import type { Limits } from '../rpc/protocol.js';
import type { Storage } from '../storage/index.js';
import type { Features } from './features.js';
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
  private readonly store: Scope;

  constructor(
    readonly storage: Storage,
    readonly settings: SessionSettings,
    features: Features,
  ) {
    this.store = storeScope(storage, features);
    this.feed = new Feed(storage);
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
