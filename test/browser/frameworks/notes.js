/** What the React and the Vue app share. Both have the same markup, so that one test serves them. */
import { namespace } from 'sixfold';
import { layout, optional, required, self } from 'sixfold/layout';

const ex = namespace('http://e/');

export const Note = layout(
  { type: ex.Note },
  {
    id: self(),
    place: required(ex.place, 'integer'),
    title: required(ex.title, 'string'),
    pinned: optional(ex.pinned, 'boolean', { default: false }),
    price: optional(ex.price, 'number', { default: 0 }),
    state: optional(ex.state, 'string', { default: 'inbox' }),
    due: optional(ex.due, 'date'),
  },
);

export const STATES = ['inbox', 'next', 'done'];

export const FIRST_PROPS = { notes: undefined, id: 'urn:note:0', offset: 0, limit: 10 };

/** The identifier of each row that has rendered. */
export const renders = [];

export function pageOf({ notes, offset, limit }) {
  if (!globalThis.document) throw new Error('The read ran on a server.');
  return notes?.all().orderBy('place').offset(offset).limit(limit);
}
