/** What is offered while the user types a tag, a type or the name of a note to link to. */
import { any, rdfs, type Store } from 'sixfold';
import { collection, layout, required, self } from 'sixfold/layout';
import { formatIri } from '../terms/format-term.js';
import { schema } from '../terms/prefixes.js';
import { PREDICATES, titleOf } from './model.js';
import { LENIENT, newNoteId, type Notebook } from './notebook.js';

export interface Suggestion {
  readonly value: string;
  readonly name: string;
  readonly detail?: string;
  /** Makes what `value` stands for, if that does not exist yet. */
  readonly create?: () => Promise<void>;
}

const MAX_SUGGESTIONS = 7;
const COMMON_TYPES = ['Person', 'Book', 'Event', 'Place', 'Project', 'Recipe', 'Organization'];
const Class = layout({ type: rdfs.Class }, { id: self(), name: required(rdfs.label, 'text') });

export const isSame = (a: string, b: string): boolean =>
  a.localeCompare(b, undefined, { sensitivity: 'base' }) === 0;

const exactFirst = (suggestions: Suggestion[], text: string): Suggestion[] =>
  suggestions.toSorted((a, b) => Number(isSame(b.name, text)) - Number(isSame(a.name, text)));

/** "LakeBodyOfWater" reads "Lake body of water". */
export function typeName(iri: string): string {
  const name = /[^/#:]*$/.exec(iri)?.[0] || iri;
  return name.replace(/(?<=[a-z])[A-Z](?=[a-z])/g, (letter) => ` ${letter.toLowerCase()}`);
}

export async function suggestTags(store: Store, text: string): Promise<Suggestion[]> {
  const used = await store.graph().objects(any, PREDICATES.tags).toArray();
  const tags = used.map(({ value }) => value).filter((tag) => isSame(tag.slice(0, text.length), text));
  const known = tags
    .sort()
    .slice(0, MAX_SUGGESTIONS)
    .map((tag) => ({ value: tag, name: tag }));
  const isNew = text !== '' && !tags.some((tag) => isSame(tag, text));
  return isNew ? [{ value: text, name: text, detail: 'new tag' }, ...known] : known;
}

/** The classes of the vocabularies in the store, and a few of schema.org's even if that was removed. */
export async function suggestTypes(store: Store, text: string): Promise<Suggestion[]> {
  const common = COMMON_TYPES.filter((name) => isSame(name.slice(0, text.length), text));
  const hits = await collection(store.unionGraph(), Class, LENIENT)
    .search(text.replaceAll(' ', ''), { prefix: true })
    .limit(MAX_SUGGESTIONS)
    .toArray();
  const iris = new Set([...common.map((name) => schema(name).value), ...hits.map(({ object }) => object.id)]);
  const suggestions = [...iris]
    .filter((iri) => !iri.startsWith('_:'))
    .map((iri) => ({ value: iri, name: typeName(iri), detail: formatIri(iri) }));
  return exactFirst(suggestions, text).slice(0, MAX_SUGGESTIONS);
}

export async function suggestLinks(notebook: Notebook, from: string, text: string): Promise<Suggestion[]> {
  const count = MAX_SUGGESTIONS + 1;
  const notes = text
    ? (await notebook.titles.search(text, { prefix: true }).limit(count).toArray()).map(
        ({ object }) => object,
      )
    : await notebook.summaries.all().orderBy('edited', 'desc').limit(count).toArray();
  const others = notes
    .filter(({ id }) => id !== from)
    .map((note) => ({ value: note.id, name: titleOf(note) }));
  const found = exactFirst(others, text).slice(0, MAX_SUGGESTIONS);
  if (!text || found.some(({ name }) => isSame(name, text))) return found;
  const id = newNoteId();
  return [
    ...found,
    { value: id, name: text, detail: 'new note', create: () => notebook.add({ id, title: text }) },
  ];
}
