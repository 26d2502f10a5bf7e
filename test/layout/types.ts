/** Checked by `npm run typecheck`, and never run. */
import { expectTypeOf } from 'vitest';
import { namespace, range, type Results, type Store } from '../../src/api.js';
import {
  collection,
  type Infer,
  type LangString,
  layout,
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
expectTypeOf(posts.all()).toEqualTypeOf<Results<Post>>();
expectTypeOf(posts.where({ title: 'Hello' })).toEqualTypeOf<Results<Post>>();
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
required(schema('title'), 'text');
// @ts-expect-error A snapshot is read-only.
await collection(await store.snapshot(), Post).delete('urn:post:1');
// @ts-expect-error So is a union of graphs.
await collection(store.unionGraph(), Post).delete('urn:post:1');
