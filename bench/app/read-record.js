// The least that any store in a worker does before its first answer. The first visit writes the record.
const opening = indexedDB.open('bare');
opening.onupgradeneeded = () => opening.result.createObjectStore('records').put('A record', 1);
opening.onsuccess = () => {
  const reading = opening.result.transaction('records').objectStore('records').get(1);
  reading.onsuccess = () => postMessage(reading.result);
};
