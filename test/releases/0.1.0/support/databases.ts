/** Copies IndexedDB databases to and from JSON, without knowing what they hold. */

type Value = { bytes: string } | { json: unknown };

export interface DatabaseDump {
  name: string;
  version: number;
  stores: {
    name: string;
    keyPath: string | string[] | null;
    autoIncrement: boolean;
    records: [key: string | number, value: Value][];
  }[];
}

const resultOf = <T>(request: IDBRequest<T>) =>
  new Promise<T>((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

export async function dumpDatabases(): Promise<DatabaseDump[]> {
  const dumps: DatabaseDump[] = [];
  for (const { name } of await indexedDB.databases()) {
    const database = await resultOf(indexedDB.open(name!));
    const stores: DatabaseDump['stores'] = [];
    for (const storeName of Array.from(database.objectStoreNames)) {
      const store = database.transaction(storeName).objectStore(storeName);
      if (store.indexNames.length > 0) throw new Error(`The indexes of ${storeName} cannot be dumped.`);
      const [keys, values] = await Promise.all([resultOf(store.getAllKeys()), resultOf(store.getAll())]);
      const records = values.map((value, at): [string | number, Value] => [
        keys[at] as string | number,
        value instanceof Uint8Array ? { bytes: Buffer.from(value).toString('base64') } : { json: value },
      ]);
      stores.push({ name: storeName, keyPath: store.keyPath, autoIncrement: store.autoIncrement, records });
    }
    dumps.push({ name: database.name, version: database.version, stores });
    database.close();
  }
  return dumps;
}

/** Replaces the databases of these names. It uses only web globals, so a test can send it to a tab as text. */
export async function restoreDatabases(dumps: DatabaseDump[]): Promise<void> {
  for (const { name, version, stores } of dumps) {
    indexedDB.deleteDatabase(name);
    const request = indexedDB.open(name, version);
    request.onupgradeneeded = () => {
      for (const { name, keyPath, autoIncrement, records } of stores) {
        const store = request.result.createObjectStore(name, { keyPath, autoIncrement });
        for (const [key, value] of records) {
          const stored =
            'bytes' in value ? Uint8Array.from(atob(value.bytes), (c) => c.charCodeAt(0)) : value.json;
          store.put(stored, keyPath === null ? key : undefined);
        }
      }
    };
    await new Promise((resolve, reject) => {
      request.onsuccess = resolve;
      request.onerror = () => reject(request.error);
    });
    request.result.close();
  }
}
