/** What a note is. Notes are in the default graph, and use common vocabularies wherever those have a word. */
import { namespace, rdf, rdfs } from 'sixfold';
import { type Infer, layout, list, multiple, optional, ref, self } from 'sixfold/layout';
import { schema } from '../terms/prefixes.js';

export const own = namespace<'Note' | 'checklist' | 'text' | 'done'>('https://example.org/notes#');

export const PREDICATES = {
  title: rdfs.label,
  text: rdfs.comment,
  edited: schema.dateModified,
  tags: schema.keywords,
  types: rdf.type,
  items: own.checklist,
  links: rdfs.seeAlso,
};

const NOTE = { type: own.Note };

export const Item = layout(
  {},
  {
    text: optional(own.text, 'string', { default: '' }),
    done: optional(own.done, 'boolean', { default: false }),
  },
);
export type Item = Infer<typeof Item>;

export const Note = layout(NOTE, {
  id: self(),
  title: optional(PREDICATES.title, 'text', { default: '' }),
  text: optional(PREDICATES.text, 'text', { default: '' }),
  edited: optional(PREDICATES.edited, 'date'),
  tags: multiple(PREDICATES.tags, 'string'),
  types: multiple(PREDICATES.types, 'iri'),
  items: list(PREDICATES.items, Item),
  links: multiple(PREDICATES.links, ref()),
});
export type Note = Infer<typeof Note>;

// Further layouts over the same notes. Each reads, and searches, only the fields that it names.
const { id, title, text, edited, tags, links } = Note.fields;

export const Summary = layout(NOTE, { id, title, text, edited, tags });
export type Summary = Infer<typeof Summary>;

export const Title = layout(NOTE, { id, title });
export type Title = Infer<typeof Title>;

export const Linking = layout(NOTE, { id, title, links });

export const Words = layout(NOTE, {
  id,
  title,
  text,
  tags,
  items: list(PREDICATES.items, layout({}, { text: Item.fields.text })),
});
export type Words = Infer<typeof Words>;

export const titleOf = ({ title }: { title: string }): string => title.trim() || 'Untitled';
