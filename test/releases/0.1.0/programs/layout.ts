import assert from 'node:assert/strict';
import { test } from 'node:test';
import { range, type Results, startsWith } from 'sixfold';
import {
  type Collection,
  collection,
  type Criteria,
  type Field,
  type Infer,
  type InferInput,
  type LangString,
  type Layout,
  layout,
  type LayoutOptions,
  multiple,
  optional,
  type ReadonlyCollection,
  type Ref,
  ref,
  required,
  type Self,
  self,
  toJsonLd,
  toJsonLdContext,
  toJsonSchema,
  type ValueType,
} from 'sixfold/layout';
import {
  ex,
  fails,
  type Fits,
  has,
  type Holds,
  is,
  isBoolean,
  isNumber,
  type Same,
  show,
  storeWith,
  until,
} from '../support/check.js';

const Address = layout({}, { city: required(ex('city'), 'string') });
const options: LayoutOptions = { type: ex('Person') };
const Person = layout(options, {
  id: self(),
  name: required(ex('name'), 'string'),
  age: optional(ex('age'), 'integer'),
  height: optional(ex('height'), 'number'),
  active: optional(ex('active'), 'boolean'),
  born: optional(ex('born'), 'date'),
  page: optional(ex('page'), 'iri'),
  motto: optional(ex('motto'), 'langString'),
  home: optional(ex('home'), Address),
  employer: optional(ex('employer'), ref()),
  tags: multiple(ex('tag'), 'string'),
  friends: multiple(
    ex('knows'),
    ref(() => Person),
  ),
});

interface Single {
  id: string;
  name: string;
  age?: number;
  height?: number;
  active?: boolean;
  born?: Date;
  page?: string;
  motto?: { value: string; language: string; direction?: 'ltr' | 'rtl' };
  home?: { city: string };
  employer?: string;
}
type Read = Single & { tags: string[]; friends: string[] };
type Written = Single & { tags?: readonly string[]; friends?: readonly string[] };

export type Types = Holds<
  [
    Same<Infer<typeof Person>, Read>,
    Same<Required<Infer<typeof Person>>, Required<Read>>,
    Same<InferInput<typeof Person>, Written>,
    Fits<Collection<typeof Person>, ReadonlyCollection<typeof Person>>,
    Fits<typeof Address, Layout<{ city: Field<'required', 'string'> }>>,
    Fits<'string' | 'number' | 'integer' | 'boolean' | 'date' | 'iri' | 'langString', ValueType>,
  ]
>;

/** Never called: what must not compile. */
export function refused(people: Collection<typeof Person>, readable: ReadonlyCollection<typeof Person>) {
  // @ts-expect-error A required field is missing.
  void people.put({ id: 'urn:a' });
  // @ts-expect-error A field has the wrong type.
  void people.put({ id: 'urn:a', name: 7 });
  // @ts-expect-error The layout has no such field.
  people.where({ surname: 'x' });
  // @ts-expect-error The collection is read-only.
  void readable.delete('urn:a');
}

/** An app's own code that is generic over layouts. */
async function replace<L extends Layout>(target: Collection<L>, object: InferInput<L>): Promise<Infer<L>[]> {
  await target.put(object);
  return target.all().toArray();
}

const motto: LangString = { value: 'قدما', language: 'ar', direction: 'rtl' };
const ada: Read = {
  id: 'http://e/ada',
  name: 'Ada',
  age: 36,
  height: 1.65,
  active: true,
  born: new Date('1815-12-10T00:00:00Z'),
  page: 'http://e/page',
  motto,
  home: { city: 'London' },
  employer: 'http://e/firm',
  tags: ['maths', 'poetry'],
  friends: ['http://e/bob'],
};
const bob: Read = { id: 'http://e/bob', name: 'Bob', tags: [], friends: [] };

test('a layout shows its definition', () => {
  const own: Self = Person.fields.id;
  const tags: Field<'multiple', 'string'> = Person.fields.tags;
  const employer: Field<'optional', Ref> = Person.fields.employer;
  const name: Field = Person.fields.name;
  assert.deepEqual(
    [own.kind, name.kind, tags.kind, employer.kind, employer.content.kind],
    ['self', 'required', 'multiple', 'optional', 'ref'],
  );
  assert.deepEqual(
    [show(tags.predicate), tags.content, show(Person.type!), Address.type],
    [':tag', 'string', ':Person', undefined],
  );
});

test('objects are put, read and deleted', async () => {
  await using store = await storeWith();
  const people: Collection<typeof Person> = collection(store, Person);
  isBoolean(await people.put(ada), true);
  isBoolean(await people.put({ ...ada, tags: ['poetry', 'maths'] }), false);
  is<Read | undefined>()(await people.get(ada.id), ada);
  is<Read | undefined>()(await people.get(ex('ada')), ada);
  is<Read | undefined>()(await people.get('urn:none'), undefined);
  await has(
    store.objects(ex('ada'), ['age', 'active', 'motto', 'page'].map(ex)),
    '"36"^^xsd:integer',
    '"true"^^xsd:boolean',
    '"قدما"@ar--rtl',
    ':page',
  );
  isBoolean(await people.delete(ada.id), true);
  isBoolean(await people.delete(ex('ada')), false);
  isNumber(await store.count(), 0);
  is<Read[]>()(await replace(people, { id: bob.id, name: 'Bob', age: undefined }), [bob]);
});

test('where takes values, matchers, nested criteria and null', async () => {
  await using store = await storeWith();
  const people = collection(store, Person);
  const seen: Read[][] = [];
  people.where({ name: 'Bob' }).subscribe((found) => seen.push(found));
  await people.put(ada);
  await people.put(bob);
  const cases: [Criteria<typeof Person>, Read][] = [
    [{ name: 'Bob' }, bob],
    [{ name: startsWith('A'), age: range({ gt: 30 }) }, ada],
    [{ born: ada.born, active: true, height: 1.65, motto }, ada],
    [{ tags: 'maths', friends: bob.id }, ada],
    [{ home: { city: 'London' } }, ada],
    [{ age: null, tags: null }, bob],
  ];
  for (const [criteria, expected] of cases) is<Read[]>()(await people.where(criteria).toArray(), [expected]);
  // A variable that holds one kind of read can be given another.
  let results: Results<Read> = people.all();
  assert.equal((await results.toArray()).length, 2);
  results = people.where({ name: 'Ada' }).limit(1);
  assert.deepEqual(await results.first(), ada);
  await until(() => seen.at(-1)?.length === 1);
  assert.deepEqual(seen.at(-1), [bob]);
});

test('a collection works on each kind of target', async () => {
  await using store = await storeWith();
  await store.transaction((tx) => collection(tx, Person).put(ada));
  await collection(store.graph(ex('g')), Person).put(bob);
  await using snapshot = await store.snapshot();
  const old: ReadonlyCollection<typeof Person> = collection(snapshot, Person);
  assert.deepEqual(await collection(store.unionGraph(), Person).get(bob.id), bob);
  await store.removeMatching();
  is<Read[]>()(await old.all().toArray(), [ada]);
});

test('data that does not fit is an error that names its place', async () => {
  await using store = await storeWith(':ada a :Person; :name "Ada"; :home [ :city 7 ].');
  const error = await fails('LAYOUT', () => collection(store, Person).all().toArray());
  is<string | undefined>()(error.subject, 'http://e/ada');
  is<string | undefined>()(error.field, 'home.city');
});

test('a layout gives a JSON Schema and JSON-LD', async () => {
  const schema: Record<string, unknown> = toJsonSchema(Person);
  assert.deepEqual([schema.type, schema.required], ['object', ['id', 'name']]);
  assert.equal((schema.properties as Record<string, { type: string }>).tags.type, 'array');
  const plain = { ...bob, tags: ['x'], home: { city: 'Rome' } };
  const context: Record<string, unknown> = toJsonLdContext(Person);
  const documents: Record<string, unknown>[] = [
    toJsonLd(Person, plain),
    { '@context': context, '@type': 'http://e/Person', ...plain },
  ];
  for (const document of documents) {
    await using store = await storeWith();
    await store.load(JSON.stringify(document));
    assert.deepEqual(await collection(store, Person).get(bob.id), plain);
  }
});
