/** The layouts of a notes app, with every kind of field. */
import { inverse, layout, list, multiple, optional, ref, required, self } from 'sixfold/layout';
import { ex } from '../open-test-store.js';

export const Item = layout(
  {},
  { text: required(ex.text, 'string'), done: optional(ex.done, 'boolean', { default: false }) },
);

export const Author = layout({}, { id: self(), name: required(ex.name, 'string') });

export const Note = layout(
  { type: ex.Note },
  {
    id: self(),
    title: required(ex.title, 'text'),
    body: optional(ex.body, 'string'),
    edited: optional(ex.edited, 'date'),
    rank: optional(ex.rank, 'integer'),
    score: optional(ex.score, 'number'),
    priority: optional(ex.priority, 'integer', { default: 2 }),
    author: optional(ex.author, Author),
    tags: multiple(ex.tag, 'string'),
    steps: list(ex.steps, 'string'),
    items: list(ex.items, Item),
    links: multiple(ex.link, ref()),
    backlinks: inverse(ex.link, ref()),
  },
);

export const id = (name) => ex(name).value;

/** A note as it is written. */
export const note = (name, fields) => ({ id: id(name), title: name, ...fields });

/** The same as it is read. */
export const read = (name, fields) => ({
  ...note(name),
  priority: 2,
  tags: [],
  steps: [],
  items: [],
  links: [],
  backlinks: [],
  ...fields,
});
