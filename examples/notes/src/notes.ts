import { namespace } from 'sixfold';
import { collection, layout, optional, required, self } from 'sixfold/layout';
import { store } from './store';

// app.title is the IRI https://example.org/notes#title. Use a domain of your own.
const app = namespace('https://example.org/notes#');

const Note = layout(
  { type: app.Note },
  {
    id: self(),
    title: optional(app.title, 'string', { default: '' }),
    text: optional(app.text, 'string', { default: '' }),
    edited: required(app.edited, 'date'),
  },
);

export const notes = collection(store, Note, { lenient: true });
await store.createTextIndex({ predicates: [app.title, app.text] });

export async function addNote() {
  const id = `urn:uuid:${crypto.randomUUID()}`;
  await notes.put({ id, edited: new Date() });
  return id;
}
