/** What each object store of a store's database holds. These types add nothing to IndexedDB's own objects. */

/** A browser without Web Locks notes here who writes and who reads. */
export interface Lease {
  /** The checkpoint that a reader keeps; undefined for a writer. */
  readonly generation?: number;
  readonly expires: number;
}

interface Contents {
  meta: { key: string; value: Uint8Array };
  pages: { key: number; value: Uint8Array };
  log: { key: number; value: Uint8Array };
  garbage: { key: number; value: Uint8Array };
  leases: { key: number; value: Lease };
}

export type StoreName = keyof Contents;

interface ReadStore<Key, Value> {
  get(key: Key): IDBRequest<Value | undefined>;
  getAll(range?: IDBKeyRange): IDBRequest<Value[]>;
  getAllKeys(range?: IDBKeyRange, count?: number): IDBRequest<Key[]>;
  count(keys: Key | IDBKeyRange): IDBRequest<number>;
}

interface WriteStore<Key, Value> extends ReadStore<Key, Value> {
  add(value: Value, key?: Key): IDBRequest<Key>;
  put(value: Value, key: Key): IDBRequest<Key>;
  delete(keys: Key | IDBKeyRange): IDBRequest<undefined>;
}

export type ReadTransaction = {
  objectStore<Name extends StoreName>(name: Name): ReadStore<Contents[Name]['key'], Contents[Name]['value']>;
} & IDBTransaction;

export type WriteTransaction = {
  objectStore<Name extends StoreName>(name: Name): WriteStore<Contents[Name]['key'], Contents[Name]['value']>;
} & IDBTransaction;
