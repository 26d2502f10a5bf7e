// What an app may do in one visit. See torn-journal.test.js.
import { deleteStore, namedNode, openStore, salvageStore } from '/dist/index.js';

const NAME = 'visited';

/** Resolves once this page has asked Chromium twice for a new journal, by deleting a database that existed. */
const askedTwice = new Promise((done) => {
  let deletions = 0;
  const deleteDatabase = indexedDB.deleteDatabase.bind(indexedDB);
  indexedDB.deleteDatabase = (name) => {
    const request = deleteDatabase(name);
    request.addEventListener('success', ({ oldVersion }) => oldVersion > 0 && ++deletions === 2 && done());
    return request;
  };
});

export function usePlainIndexedDb() {
  return new Promise((done, failed) => {
    const opening = indexedDB.open('plain');
    opening.onerror = () => failed(opening.error);
    opening.onupgradeneeded = () => opening.result.createObjectStore('records');
    opening.onsuccess = () => {
      const transaction = opening.result.transaction('records', 'readwrite');
      transaction.objectStore('records').put(crypto.getRandomValues(new Uint8Array(20_000)), 1);
      transaction.oncomplete = () => done();
    };
  });
}

/** Stores one quad. The last write is another, large enough to be torn. */
export async function fill() {
  const store = await openStore(NAME);
  await store.insert(namedNode('http://e/s'), namedNode('http://e/p'), 'kept');
  await store.close();
  await usePlainIndexedDb();
}

export async function read() {
  const store = await openStore(NAME);
  const { length } = await store.quadsMatching().toArray();
  await store.close();
  await askedTwice;
  return length;
}

export async function salvage() {
  await new Response(salvageStore(NAME).stream).text();
  await askedTwice;
}

export async function deleteAnother() {
  await deleteStore('never created');
  await askedTwice;
}
