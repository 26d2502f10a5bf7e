import { namespace } from 'sixfold';
import { collection, layout, multiple, ref, required, self } from 'sixfold/layout';

const ex = namespace('https://notes.example/');

const Note = layout(
  { type: ex.Note },
  {
    id: self(),
    title: required(ex.title, 'string'),
    body: required(ex.body, 'string'),
    created: required(ex.created, 'date'),
    edited: required(ex.edited, 'date'),
    state: required(ex.state, 'string'),
    tags: multiple(ex.tag, 'string'),
    links: multiple(ex.link, ref()),
  },
);

const Event = layout(
  { type: ex.Event },
  { id: self(), starts: required(ex.starts, 'date'), ends: required(ex.ends, 'date') },
);

/** What the notes app asks of its store. `dexie.js` offers the same, but for the collection `notes`. */
export function notesApp(store) {
  const notes = collection(store, Note, { lenient: true });
  const newest = notes.all().orderBy('edited', 'desc');
  return {
    notes,
    putEvents: (events) => collection(store, Event).putAll(events),
    putAll: (objects) => notes.putAll(objects),
    get: (id) => notes.get(id),
    put: (note) => notes.put(note),
    update: (id, changes) => notes.update(id, changes),
    all: () => notes.all().toArray(),
    newest: (count) => newest.limit(count).toArray(),
    newestAfter: (note, count) => newest.after(note).limit(count).toArray(),
    newestIn: (state, count) => notes.where({ state }).orderBy('edited', 'desc').limit(count).toArray(),
    watchNewest: (count, next, onError) => newest.limit(count).subscribe(next, onError),
  };
}
