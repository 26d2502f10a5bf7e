import { SixfoldError } from '../errors/error.js';
import type { Storage } from '../storage/index.js';
import type { Libraries } from './libraries.js';
import { Feed } from './live/feed.js';
import { type Scope, storeScope } from './scope.js';

/** What a store allows at most. */
export interface Limits {
  /** The memory that one query may hold for sorting, grouping and joining, and for `toArray`. By default 256 MiB. */
  readonly queryBytes: number;
}

export interface SessionSettings {
  readonly limits: Limits;
  readonly hasFetch: boolean;
}

/** An open store, with the snapshots and transactions that its client has open. */
export class Session {
  /** By the id of the call that opened each. */
  readonly scopes = new Map<number, Scope>();
  readonly feed: Feed;
  private readonly store: Scope;

  constructor(
    readonly storage: Storage,
    readonly settings: SessionSettings,
    readonly libraries: Libraries,
  ) {
    this.store = storeScope(storage);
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
