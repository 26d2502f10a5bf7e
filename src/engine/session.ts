import { SixfoldError } from '../errors/error.js';
import type { Storage } from '../storage/storage.js';
import { type Scope, storeScope } from './scope.js';

/** An open store, with the snapshots and transactions that its client has open. */
export class Session {
  /** By the id of the call that opened each. */
  readonly scopes = new Map<number, Scope>();
  private readonly store: Scope;

  constructor(readonly storage: Storage) {
    this.store = storeScope(storage);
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
