import { DataFactory } from 'rdf-data-factory';

export const factory = new DataFactory();

const resultOf = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

const keyOf = ({ subject, predicate, object }) => `${subject.value} ${predicate.value} ${object.value}`;

/** The floor for a write: one small record in one transaction, with no index. It neither loads nor matches. */
export async function open() {
  const request = indexedDB.open('bench');
  request.onupgradeneeded = () => request.result.createObjectStore('records');
  const database = await resultOf(request);

  const commit = (write) =>
    new Promise((resolve, reject) => {
      const transaction = database.transaction('records', 'readwrite', { durability: 'relaxed' });
      transaction.oncomplete = () => resolve();
      transaction.onabort = () => reject(transaction.error);
      write(transaction.objectStore('records'));
      transaction.commit();
    });

  return {
    native: database,
    insert: (quad) => commit((records) => records.put(0, keyOf(quad))),
    remove: (quad) => commit((records) => records.delete(keyOf(quad))),
    count: () => resultOf(database.transaction('records').objectStore('records').count()),
    close: () => database.close(),
  };
}
