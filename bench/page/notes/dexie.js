import { Dexie, liveQuery } from 'dexie';

/** With just the indexes that the app's reads need. */
export function openDexie() {
  const database = new Dexie('bench');
  database.version(1).stores({ notes: 'id, edited, [state+edited]', events: 'id' });
  return database.open();
}

export function notesApp({ notes, events }) {
  const newest = (count) => notes.orderBy('edited').reverse().limit(count).toArray();
  return {
    putEvents: (objects) => events.bulkPut([...objects]),
    putAll: (objects) => notes.bulkPut(objects),
    get: (id) => notes.get(id),
    put: (note) => notes.put(note),
    update: (id, changes) => notes.update(id, changes),
    all: () => notes.toArray(),
    newest,
    newestAfter: ({ edited }, count) => notes.where('edited').below(edited).reverse().limit(count).toArray(),
    newestIn: (state, count) =>
      notes
        .where('[state+edited]')
        .between([state, Dexie.minKey], [state, Dexie.maxKey])
        .reverse()
        .limit(count)
        .toArray(),
    watchNewest(count, next, error) {
      const subscription = liveQuery(() => newest(count)).subscribe({ next, error });
      return () => subscription.unsubscribe();
    },
  };
}
