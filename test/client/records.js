/** A store's IndexedDB records, seen from outside the store. */
import { openDB } from 'idb';

export async function withDatabase(name, work, version) {
  const database = await openDB(`sixfold:${name}`, version);
  try {
    return await work(database);
  } finally {
    database.close();
  }
}

/** The records of each object store that holds data. */
export function readRecords(name) {
  return withDatabase(name, async (database) => {
    const names = ['meta', 'pages', 'log', 'garbage'];
    return Object.fromEntries(await Promise.all(names.map(async (one) => [one, await database.getAll(one)])));
  });
}
