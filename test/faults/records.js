/** A store's database as plain records, read and written behind Sixfold's back. */
import 'fake-indexeddb/auto';
import { deleteDB, openDB } from 'idb';
import { openClaim } from '../../src/storage/records/claim.js';
import { openHead } from '../../src/storage/records/head.js';

const STORES = ['meta', 'pages', 'log', 'garbage'];

/** Every record but the leases, as `{ store, key, bytes }`. */
export async function readRecords(name) {
  const database = await openDB(`sixfold:${name}`);
  const records = [];
  for (const store of STORES) {
    const [keys, values] = await Promise.all([database.getAllKeys(store), database.getAll(store)]);
    records.push(...keys.map((key, at) => ({ store, key, bytes: values[at] })));
  }
  database.close();
  return records;
}

/** Makes the store's database anew. Opening the store upgrades an older version. */
export async function writeRecords(name, records, version = 1) {
  await deleteDB(`sixfold:${name}`);
  const database = await openDB(`sixfold:${name}`, version, {
    upgrade(created, _from, _to, transaction) {
      for (const store of STORES) created.createObjectStore(store);
      created.createObjectStore('leases', { autoIncrement: true });
      for (const { store, key, bytes } of records) transaction.objectStore(store).put(bytes, key);
    },
  });
  database.close();
}

/** Does what time does to the leases of a connection that could not give them back. */
export async function expireLeases(name) {
  const database = await openDB(`sixfold:${name}`);
  await database.clear('leases');
  database.close();
}

export const bytesOf = (records) => records.reduce((sum, { bytes }) => sum + bytes.length, 0);

export const headIn = (records) => openHead(records.find(({ key }) => key === 'head').bytes);

/** Whatever the database holds beyond its head's pages and the log after it. */
export function leaksIn(records) {
  const { generation, usage } = headIn(records);
  const pages = records.filter(({ store }) => store === 'pages');
  return {
    pages: pages.length - usage.pages,
    bytes: bytesOf(pages) - usage.bytes,
    others: records.filter(({ store, key }) => store === 'garbage' || (store === 'log' && key <= generation))
      .length,
    isClaimOpen: openClaim(records.find(({ key }) => key === 'claim').bytes).open,
  };
}

export const NO_LEAKS = { pages: 0, bytes: 0, others: 0, isClaimOpen: false };
