/** Checked by `npm run typecheck`, and never run. */
import { expectTypeOf } from 'vitest';
import { type NamedNode, namespace, range, type Results, type Store, type Term } from '../../src/api.js';
import {
  collection,
  type Infer,
  inverse,
  type LangString,
  type Layout,
  layout,
  list,
  type Mismatch,
  type ReadonlyCollection,
  multiple,
  optional,
  ref,
  required,
  self,
  toJsonLdContext,
  toJsonSchema,
} from '../../src/layout.js';

declare const store: Store;
const schema = namespace('https://schema.org/');

const Post = layout(
  { type: schema('BlogPosting') },
  {
    id: self(),
    title: required(schema('title'), 'string'),
    body: optional(schema('body'), 'string'),
    authors: multiple(
      schema('author'),
      ref(() => Person),
    ),
  },
);
const Address = layout(
  {},
  { city: required(schema('city'), 'string'), lines: multiple(schema('line'), 'string') },
);
const Person = layout(
  { type: schema('Person') },
  {
    uri: self(),
    height: required(schema('height'), 'number'),
    age: optional(schema('age'), 'integer'),
    isAlive: required(schema('alive'), 'boolean'),
    born: optional(schema('born'), 'date'),
    page: optional(schema('url'), 'iri'),
    names: multiple(schema('name'), 'langString'),
    home: optional(schema('address'), Address),
    friends: multiple(
      schema('knows'),
      ref(() => Person),
    ),
    pinned: optional(schema('pinned'), Post),
  },
);

type Post = { id: string; title: string; body?: string; authors: string[] };
expectTypeOf<Infer<typeof Post>>().toEqualTypeOf<Post>();
expectTypeOf<Infer<typeof Person>>().toEqualTypeOf<{
  uri: string;
  height: number;
  age?: number;
  isAlive: boolean;
  born?: Date;
  page?: string;
  names: LangString[];
  home?: { city: string; lines: string[] };
  friends: string[];
  pinned?: Post;
}>();

const posts = collection(store, Post);
await posts.put({ id: 'urn:post:1', title: 'Hello', authors: [] });
expectTypeOf(await posts.get('urn:post:1')).toEqualTypeOf<Post | undefined>();
expectTypeOf(posts.all()).toExtend<Results<Post>>();
expectTypeOf(await posts.where({ title: 'Hello' }).toArray()).toEqualTypeOf<Post[]>();
expectTypeOf(await posts.delete('urn:post:1')).toEqualTypeOf<boolean>();
toJsonSchema(Post);
toJsonLdContext(Post);

const people = collection(store.graph(schema('people')), Person);
await people.put((await people.get('urn:ada'))!);
await people.put({ uri: 'urn:ada', height: 1.65, isAlive: false, home: { city: 'London' } });
people.where({ age: range({ lt: 40 }), friends: 'urn:ada', home: { city: 'London' }, born: null });
await store.transaction((tx) => collection(tx, Post).delete('urn:post:1'));

// @ts-expect-error A required field is missing.
await posts.put({ id: 'urn:post:1' });
// @ts-expect-error A title is a string.
await posts.put({ id: 'urn:post:1', title: 1 });
// @ts-expect-error The layout has no such field.
await posts.put({ id: 'urn:post:1', title: '', tilte: '' });
// @ts-expect-error A reference is an identifier.
await posts.put({ id: 'urn:post:1', title: '', authors: [{ uri: 'urn:ada' }] });
// @ts-expect-error A city is a string.
people.where({ home: { city: 1 } });
// @ts-expect-error A required field always has a value.
posts.where({ title: null });
// @ts-expect-error There is no such type of value.
required(schema('title'), 'prose');
// @ts-expect-error A snapshot is read-only.
await collection(await store.snapshot(), Post).delete('urn:post:1');
// @ts-expect-error So is a union of graphs.
await collection(store.unionGraph(), Post).delete('urn:post:1');

const Note = layout(
  { type: schema.Note },
  {
    id: self(),
    title: required(schema.name, 'text'),
    edited: required(schema.dateModified, 'date'),
    due: optional(schema.due, 'date'),
    pinned: optional(schema.pinned, 'boolean', { default: false }),
    places: list(schema.places, Address),
    backlinks: inverse(schema.link, ref()),
  },
);
type Note = {
  id: string;
  title: string;
  edited: Date;
  due?: Date;
  pinned: boolean;
  places: { city: string; lines: string[] }[];
  backlinks: string[];
};
expectTypeOf<Infer<typeof Note>>().toEqualTypeOf<Note>();

const notes = collection(store, Note, { lenient: true, languages: navigator.languages });
const [note] = await notes.all().orderBy('pinned', 'desc').orderBy('edited').limit(50).toArray();
expectTypeOf(await notes.all().orderBy('title').after(note).offset(1).first()).toEqualTypeOf<
  Note | undefined
>();
expectTypeOf(
  await notes.putAll([note, { id: 'urn:a', title: '', edited: new Date() }]),
).toEqualTypeOf<number>();
expectTypeOf(
  await notes.update(note.id, { due: null, pinned: null, places: [{ city: '' }] }),
).toEqualTypeOf<boolean>();
await notes.update(note.id, note);
expectTypeOf(await notes.getAll([note.id])).toEqualTypeOf<(Note | undefined)[]>();
expectTypeOf((await notes.where({ pinned: true }).search('milk').toArray())[0].object).toEqualTypeOf<Note>();
expectTypeOf(await notes.mismatches().toArray()).toEqualTypeOf<Mismatch[]>();
expectTypeOf(notes.all().count()).toExtend<Promise<number>>();

// A variable that was given all members can be given any of these.
let shown = notes.all();
shown = shown.limit(5);
shown = shown.orderBy('edited');
expectTypeOf(notes).toExtend<ReadonlyCollection<Layout<typeof Note.fields>>>();

// @ts-expect-error An array has no order.
shown.orderBy('places');
// @ts-expect-error A cursor needs an order.
notes.all().after(note);
// @ts-expect-error A required field cannot be cleared.
await notes.update(note.id, { title: null });
// @ts-expect-error A default has the type of its field.
optional(schema.pinned, 'boolean', { default: 0 });
// @ts-expect-error A subject is no number.
inverse(schema.link, 'number');

expectTypeOf([schema.name, schema.length, schema.title]).toEqualTypeOf<NamedNode[]>();
expectTypeOf(await Promise.resolve(schema)).toEqualTypeOf<typeof schema>();
// @ts-expect-error The namespace lists its names.
void namespace<'title'>('urn:x:').tilte;
expectTypeOf(await store.select<'a' | 'b'>('', { prefixes: { schema } }).limit(1).toArray()).toEqualTypeOf<
  { a: Term; b: Term }[]
>();
