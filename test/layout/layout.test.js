import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import fc from 'fast-check';
import jsonld from 'jsonld';
import { Parser } from 'n3';
import { isomorphic } from 'rdf-isomorphic';
import { any, blankNode, namespace, quad, range, rdf, startsWith } from 'sixfold';
import {
  collection,
  layout,
  multiple,
  optional,
  ref,
  required,
  self,
  toJsonLd,
  toJsonLdContext,
  toJsonSchema,
} from 'sixfold/layout';
import { describe, expect, it, vi } from 'vitest';
import { errorCodeOf, ex, openTestStore, shown, times, TINY } from '../open-test-store.js';
import { Address, Company, Person, person, Point, randomPeople } from './layouts.js';
import { expectMisfit, operationsOf, revisionOf, spyOnEngine, storeWith } from './set-up.js';

const ADA = 'http://e/ada';

async function setUp(trig, tuning) {
  const store = await storeWith(trig, tuning);
  return { store, people: collection(store, Person) };
}

const namesOf = async (results) => (await results.toArray()).map(({ name }) => name).sort();

describe('a layout', () => {
  it('may refer to one that is defined later', async () => {
    const schema = namespace('https://schema.org/');
    const Post = layout(
      { type: schema('BlogPosting') },
      {
        id: self(),
        title: required(schema('title'), 'string'),
        body: optional(schema('body'), 'string'),
        authors: multiple(
          schema('author'),
          ref(() => Author),
        ),
      },
    );
    const posts = collection(await openTestStore(), Post);
    const Author = layout(
      { type: schema('Person') },
      {
        id: self(),
        posts: multiple(
          schema('wrote'),
          ref(() => Post),
        ),
      },
    );
    const post = { id: 'urn:post:1', title: 'Hello', authors: [] };
    expect(await posts.put(post)).toBe(true);
    expect(await posts.get('urn:post:1')).toStrictEqual(post);
    expect(await posts.where({ title: 'Hello' }).toArray()).toEqual([post]);
    expect([await posts.delete('urn:post:1'), await posts.delete('urn:post:1')]).toEqual([true, false]);
    expect(await posts.all().toArray()).toEqual([]);
    expect(toJsonSchema(Author).properties.posts.items.description).toContain('BlogPosting');
  });

  it('refuses wrong definitions and arguments', async () => {
    const { store, people } = await setUp();
    const snapshot = await store.snapshot();
    const text = required(ex('p'), 'string');
    for (const wrong of [
      () => layout({ id: self() }),
      () => layout({ type: 'http://e/C' }, {}),
      () => layout({}, { a: 'string' }),
      () => layout({}, { a: text, b: text }),
      () => layout({}, { a: self(), b: self() }),
      () => layout({}, { ['__proto__']: text }),
      () => required(ex('p'), 'toString'),
      () => required(ex('p'), () => Person),
      () => ref(Person),
      () =>
        toJsonSchema(
          layout(
            {},
            {
              a: required(
                ex('p'),
                ref(() => 1),
              ),
            },
          ),
        ),
      () => toJsonLdContext(layout({}, { '@id': text })),
      () => collection({}, Person),
      () => collection(store, Address),
      () => collection(store, Company),
      () => people.where({ nmae: 'x' }),
      () => people.where({ name: undefined }),
      () => people.where({ age: '7' }),
      () => people.where({ home: 'Oslo' }),
      () => collection(snapshot, Person).put(person('ada')),
      () => collection(store.unionGraph(), Person).delete(ADA),
    ]) {
      expect(await errorCodeOf(wrong), String(wrong)).toBe('INVALID_ARGUMENT');
    }
    for (const id of ['ada', '_:', undefined]) expect(await errorCodeOf(people.get(id))).toBe('INVALID_TERM');
  });
});

describe('reading', () => {
  it('takes values in any lexical form, each once and in order, and puts them back untouched', async () => {
    const { store, people } =
      await setUp(`:ada a :Person; :name "ada"; :age "07"^^xsd:short, 7.0; :alive "1"^^xsd:boolean;
      :born "1815-12-10"^^xsd:date; :score 10, 9.5, "1.5"^^xsd:float, "NaN"^^xsd:double, "-INF"^^xsd:double, 1e1;
      :title "b"@ar--rtl, "a"@en; :home :oslo. :oslo a :Address; :city "Oslo"; :at [ :x 1 ].`);
    const ada = await people.get(ex('ada'));
    expect(ada).toStrictEqual(
      person('ada', {
        age: 7,
        isAlive: true,
        born: new Date('1815-12-10'),
        scores: [-Infinity, 1.5, 9.5, 10, NaN],
        titles: [
          { value: 'b', language: 'ar', direction: 'rtl' },
          { value: 'a', language: 'en' },
        ],
        home: { city: 'Oslo', at: { x: 1 } },
      }),
    );
    const revision = await revisionOf(store);
    expect(await people.put(ada)).toBe(false);
    expect(await revisionOf(store)).toBe(revision);
  });

  it.each([
    [':age 1', 'name'],
    [':name "a", "b"', 'name'],
    [':name "a"@en', 'name'],
    [':name "a"; :age 1.5', 'age'],
    [':name "a"; :age 1.00000000000000000001', 'age'],
    [':name "a"; :age 9007199254740993', 'age'],
    [':name "a"; :born "2021-02-30"^^xsd:date', 'born'],
    [':name "a"; :page []', 'page'],
    [':name "a"; :knows "bob"', 'friends'],
    [':name "a"; :home "Oslo"', 'home'],
    [':name "a"; :home [ :city "Oslo"; :at [ :x "1" ] ]', 'home.at.x'],
  ])('names the field that %s does not fit, which put repairs', async (triples, field) => {
    const { store, people } = await setUp(`:ada a :Person; ${triples}.`);
    await expectMisfit(people.get(ADA), ADA, field);
    await expectMisfit(people.all().toArray(), ADA, field, 'lenient: true');
    await people.put(person('ada'));
    expect([await people.get(ADA), await store.count()]).toEqual([person('ada'), 2]);
  });

  it('finds members by value, matcher, absence and embedded field', async () => {
    const { people } = await setUp(`
      :a a :Person; :name "a"; :age "07"^^xsd:short; :alive "1"^^xsd:boolean; :score 0.1, "NaN"^^xsd:float; :knows _:x;
        :born "2020-01-01T01:00:00.0004+01:00"^^xsd:dateTime; :office [ :city "Oslo"; :at [ :x 1 ] ], [ :city "Rome" ].
      :b a :Person; :name "b"; :age 7e0; :alive false; :score 1e-1; :title "Dr"@de; :employer :acme;
        :office [ :city "Rome"; :at [ :x 1.0 ] ].
      :c a :Person; :name "c"; :age 8; :born "2020-01-01"^^xsd:date.
      :d :name "d"; :age 7.`);
    for (const [criteria, names] of [
      [{}, 'abc'],
      [{ age: 7 }, 'ab'],
      [{ age: 7, isAlive: true }, 'a'],
      [{ scores: 0.1 }, 'ab'],
      [{ scores: NaN }, 'a'],
      [{ born: new Date('2020-01-01') }, 'ac'],
      [{ born: new Date(8.64e15) }, ''],
      [{ age: range({ gt: 7 }) }, 'c'],
      [{ friends: '_:x' }, 'a'],
      [{ titles: { value: 'Dr', language: 'DE' } }, 'b'],
      [{ offices: null }, 'c'],
      [{ id: 'http://e/b', age: 7 }, 'b'],
      [{ id: startsWith('http://e/') }, 'abc'],
      [{ name: 'd' }, ''],
      [{ employer: { uri: 'http://e/acme', name: null } }, 'b'],
      [{ employer: { uri: 'http://e/acme' } }, 'b'],
      [{ offices: { at: { x: 1 } } }, 'ab'],
      [{ offices: { city: 'Rome', at: { x: 1 } } }, 'b'],
    ]) {
      expect((await namesOf(people.where(criteria))).join(''), JSON.stringify(criteria)).toBe(names);
    }
    expect(await namesOf(people.where({ offices: null }).limit(1))).toEqual(['c']);
    expect(await people.where({ age: 7 }).limit(0).toArray()).toEqual([]);
    expect(await people.get('http://e/d')).toBeUndefined();
  });

  it('keeps to its graph, union or snapshot', async () => {
    const { store, people } = await setUp(':g { :a a :Person; :name "a" } :h { :a :name "a"; :age 1 }');
    const snapshot = await store.snapshot();
    await collection(store.graph(ex('g')), Person).put(person('b'));
    expect(await namesOf(people.all())).toEqual([]);
    expect(await namesOf(collection(store.graph(ex('g')), Person).all())).toEqual(['a', 'b']);
    expect(await collection(snapshot.unionGraph(), Person).all().toArray()).toEqual([
      person('a', { age: 1 }),
    ]);
  });

  describe('many objects', () => {
    const crowd = times(
      2500,
      (n) => `:p${n} a :Person; :name "p"; :home [ :city "c"; :at [ :x ${n} ] ].`,
    ).join('');

    it('takes one call', async () => {
      const { people } = await setUp(crowd);
      const spy = spyOnEngine();
      const all = await people.all().toArray();
      expect(all.filter(({ id, home }) => id === `http://e/p${home.at.x}`)).toHaveLength(2500);
      expect(operationsOf(spy)).toEqual(['objects']);
    });

    it('ends with the subscription that it is for', async () => {
      const { people } = await setUp(crowd);
      const spy = spyOnEngine();
      const next = vi.fn();
      // The engine asks this matcher in the middle of the run.
      const stop = people.where({ name: { matches: () => (stop(), true) } }).subscribe(next, next);
      await expect.poll(() => operationsOf(spy)).toEqual(['watch', 'objects']);
      await expect.poll(() => spy.mock.contexts[0].running.size).toBe(0);
      expect(next).not.toHaveBeenCalled();
    });

    it('sees one revision, in a transaction too', async () => {
      const { store } = await setUp(crowd);
      async function renameWhileReading(target, name) {
        const seen = new Set();
        for await (const batch of collection(target, Person).all().batches()) {
          for (const { home } of batch) seen.add(home.city);
          await target.update(
            `DELETE { ?a <http://e/city> ?c } INSERT { ?a <http://e/city> "${name}" } WHERE { ?a <http://e/city> ?c }`,
          );
        }
        return [...seen];
      }
      expect(await renameWhileReading(store, 'd')).toEqual(['c']);
      expect(await store.transaction((tx) => renameWhileReading(tx, 'e'))).toEqual(['d']);
      const run = await store.transaction(async (tx) => {
        const batches = collection(tx, Person).all().batches();
        await batches.next();
        return batches;
      });
      // The batch that was fetched ahead may still come.
      expect(await errorCodeOf(run.next().then(() => run.next()))).toBe('CLOSED');
    });
  });

  it('follows the commits that touch the layout or an embedded one, and no others', async () => {
    const { store, people } = await setUp(':ada a :Person; :name "ada"; :home _:h. _:h :city "Oslo".');
    const seen = [];
    const stop = people.where({ name: 'ada' }).subscribe((items) => seen.push(items));
    await expect.poll(() => seen.length).toBe(1);
    const spy = spyOnEngine();
    await store.insert(ex('ada'), ex('other'), 1);
    await store.insert(ex('ada'), rdf.type, ex('Address'));
    await store.insert(ex('ada'), ex('age'), 1, ex('g'));
    await store.insert(blankNode('p'), ex('other'), 1);
    await store.update('PREFIX : <http://e/> INSERT { ?h :at [ :x 2 ] } WHERE { :ada :home ?h }');
    await expect.poll(() => seen.length).toBe(2);
    expect(operationsOf(spy).filter((operation) => operation === 'objects')).toHaveLength(1);
    await people.put(person('ada', { home: { city: 'Oslo', at: { x: 3 } } }));
    await expect.poll(() => seen.length).toBe(3);
    await store.remove(ex('ada'), rdf.type, ex('Person'));
    await expect
      .poll(() => seen.map(([ada]) => ada?.home))
      .toEqual([{ city: 'Oslo' }, { city: 'Oslo', at: { x: 2 } }, { city: 'Oslo', at: { x: 3 } }, undefined]);
    stop();
  });
});

describe('writing', () => {
  it.each([
    [{ name: undefined }, 'name'],
    [{ name: '\ud800' }, 'name'],
    [{ age: 1.5 }, 'age'],
    [{ age: null }, 'age'],
    [{ born: new Date(NaN) }, 'born'],
    [{ page: '_:b' }, 'page'],
    [{ friends: 'urn:x' }, 'friends'],
    [{ friends: ['bob'] }, 'friends'],
    [{ scores: new Array(1) }, 'scores'],
    [{ nmae: 'x' }, 'nmae'],
    [{ titles: [{ value: 'x', language: 'no way' }] }, 'titles'],
    [{ offices: [{ city: 'Oslo', at: {} }] }, 'offices.at.x'],
  ])('refuses %j before it asks the engine anything', async (fields, field) => {
    const people = collection(await openTestStore(), Person);
    const spy = spyOnEngine();
    await expectMisfit(people.put(person('ada', fields)), ADA, field);
    await expectMisfit(people.put({ name: 'x' }), undefined, 'id');
    expect(spy).not.toHaveBeenCalled();
  });

  it('changes only what differs, in one commit', async () => {
    const { store, people } = await setUp(
      ':ada a :Person, :Poet; :name "old"; :age 1; :other 1; :home _:h. _:h a :Address; :city "Oslo"; :other 2.',
    );
    const changes = [];
    store.onChange((change) => changes.push(change));
    await people.put(person('ada', { home: { city: 'Rome' } }));
    await expect.poll(() => changes.length).toBe(1);
    const values = (quads) => quads.map(({ object }) => object.value).sort();
    expect([values(changes[0].added), values(changes[0].removed)]).toEqual([
      ['Rome', 'ada'],
      ['1', 'Oslo', 'old'],
    ]);
  });

  it('deletes the class, the fields and the embedded blank nodes, and nothing else', async () => {
    const rest =
      ':ada a :Poet; :other 1. :bob :knows :ada. :oslo :city "Oslo". _:f :name "f". :g { :ada :name "x" }';
    const { store, people } = await setUp(`${rest} :ada a :Person; :name "a", "b"; :knows _:f; :home :oslo;
      :office _:o. _:o :city "Rome"; :other 1; :at _:p. _:p :x 1; :back _:o.`);
    expect(await people.delete(ADA)).toBe(true);
    expect(await shown(store.quadsMatching())).toEqual(
      await shown((await setUp(rest)).store.quadsMatching()),
    );
  });

  it.each([
    ['a link', ':bob :home _:h.'],
    ['another graph', ':g { :bob :other _:h }'],
    ['a graph name', '_:h { :s :p :o }'],
    ['a reifier', '<< _:h :city "Oslo" >> :source :bob.'],
    ['a nested triple term', '<< :s :p <<( :s :p _:h )>> >> :source :bob.'],
  ])('spares an embedded blank node that %s refers to', async (_what, other) => {
    const data = `:ada a :Person; :name "a"; :home _:h; :office [ :city "Rome" ]. _:h :city "Oslo"; :at [ :x 1 ]. ${other}`;
    for (const drop of [(people) => people.delete(ADA), (people) => people.put(person('ada'))]) {
      const { store, people } = await setUp(data);
      await drop(people);
      expect(
        (await store.objects(any, [ex('city'), ex('x')]).toArray()).map(({ value }) => value).sort(),
      ).toEqual(['1', 'Oslo']);
    }
  });

  it('copies a shared blank node instead of changing it for others', async () => {
    const { people } = await setUp(':ada a :Person; :name "ada"; :home _:h; :office _:h. _:h :city "Oslo".');
    const moved = person('ada', { home: { city: 'Rome' }, offices: [{ city: 'Oslo' }] });
    await people.put(moved);
    expect(await people.get(ADA)).toEqual(moved);
  });

  it('keeps equal objects without an identifier apart', async () => {
    const { store, people } = await setUp();
    for (const count of [3, 2]) {
      const ada = person('ada', { offices: times(count, () => ({ city: 'Oslo' })) });
      await people.put(ada);
      expect([await people.get(ADA), await store.count()]).toEqual([ada, 2 + 3 * count]);
    }
  });

  it('reads a cycle to the depth of the layout, and wants a subject that appears twice to agree', async () => {
    const { store } = await setUp('_:a a :Person; :name "a"; :knows _:b. _:b :name "b"; :knows _:a.');
    const name = required(ex('name'), 'string');
    const knowing = (inner) =>
      layout({ type: ex('Person') }, { id: self(), name, knows: optional(ex('knows'), inner) });
    const people = collection(store, knowing(knowing(layout({}, { id: self(), name }))));
    const a = await people.get('_:a');
    expect(a).toEqual({
      id: '_:a',
      name: 'a',
      knows: { id: '_:b', name: 'b', knows: { id: '_:a', name: 'a' } },
    });
    await expectMisfit(people.put({ ...a, name: 'z' }), '_:a', 'name');
    a.name = a.knows.knows.name = 'z';
    await people.put(a);
    expect(await people.get('_:a')).toEqual(a);
    await people.delete('_:a');
    expect(await store.count()).toBe(0);
  });

  it('keeps its own class out of a field for rdf:type, and inherited names out of the object', async () => {
    const { store } = await setUp(':a a :T, :U. :b a :T.');
    const things = collection(
      store,
      layout(
        { type: ex('T') },
        {
          id: self(),
          types: multiple(rdf.type, 'iri'),
          constructor: optional(ex('c'), 'string'),
        },
      ),
    );
    expect(await things.where({ types: null }).toArray()).toEqual([{ id: 'http://e/b', types: [] }]);
    await things.put({ id: 'http://e/a', types: ['http://e/V'] });
    expect((await things.get('http://e/a')).types).toEqual(['http://e/V']);
  });

  it('applies writes in the order of the calls, in a transaction too', async () => {
    const { store } = await setUp();
    function writeMany(target) {
      const people = collection(target, Person);
      const ada = person('ada');
      const writes = times(5, (age) => people.put(Object.assign(ada, { age, home: { city: `c${age}` } })));
      ada.age = 99;
      return [
        ...writes,
        target.removeMatching(any, ex('name')),
        target.insert(ex('ada'), ex('name'), 'last'),
      ];
    }
    for (const run of [
      () => Promise.all(writeMany(store)),
      () => store.transaction((tx) => void writeMany(tx)),
    ]) {
      await run();
      expect(await collection(store, Person).get(ADA)).toEqual(
        person('ada', { name: 'last', age: 4, home: { city: 'c4' } }),
      );
      expect(await store.removeMatching()).toBe(6);
    }
  });

  it.each([undefined, TINY])(
    'undoes a putAll that fails on its last object, alone (tuning %#)',
    async (tuning) => {
      const { store, people } = await setUp(':ada a :Person; :name "old".', tuning);
      const ada = person('ada');
      const endingBadly = [...times(5000, () => ada), { ...ada, age: 'old' }];
      expect(await errorCodeOf(people.putAll(endingBadly))).toBe('LAYOUT');
      await store.transaction(async (tx) => {
        await collection(tx, Person).put(person('bob'));
        expect(await errorCodeOf(collection(tx, Person).putAll(endingBadly))).toBe('LAYOUT');
        await tx.insert(quad(ex('s'), ex('p'), ex('o')));
      });
      expect([await namesOf(people.all()), await store.count()]).toEqual([['bob', 'old'], 5]);
      expect((await store.verify()).ok).toBe(true);
    },
  );

  it('is rolled back with its transaction, which an unheeded misfit fails', async () => {
    const { store } = await setUp();
    const work = store.transaction(async (tx) => {
      await collection(tx, Person).put(person('ada'));
      collection(tx, Person).put(person('bob', { age: 'old' }));
    });
    expect([await errorCodeOf(work), await store.count()]).toEqual(['LAYOUT', 0]);
  });

  it('gets back whatever was put, and leaves no stray blank node', async () => {
    const { store, people } = await setUp();
    const numbers = fc.oneof(
      fc.constantFrom(1, 2),
      fc.double({ noNaN: true }).map((number) => number + 0),
    );
    const property = fc.asyncProperty(
      fc.array(randomPeople(numbers), { minLength: 2, maxLength: 6 }),
      async (objects) => {
        await store.removeMatching();
        for (const object of objects) {
          await people.put(object);
          expect(await people.get(object.id)).toStrictEqual(object);
          const revision = await revisionOf(store);
          expect([await people.put(object), await revisionOf(store)]).toEqual([false, revision]);
        }
        for (const { id } of objects) await people.delete(id);
        expect(await store.count()).toBe(await store.count({ matches: ({ value }) => value === 'urn:acme' }));
      },
    );
    await fc.assert(property, { seed: 5, numRuns: Number(process.env.LAYOUT_RUNS ?? 15) });
  });
});

describe('as JSON', () => {
  const numbers = fc.oneof(
    fc.constantFrom(0, 5, 9.3, 1e-7, 1e21),
    fc.integer().map((number) => number / 8),
  );
  const samples = fc.sample(randomPeople(numbers), { seed: 5, numRuns: 25 });
  const asJson = (object) => JSON.parse(JSON.stringify(object));

  it('has a schema by which Ajv accepts its objects and rejects wrong ones', () => {
    const schema = toJsonSchema(Person);
    expect(schema).toMatchObject({
      required: ['id', 'name'],
      properties: { friends: { type: 'array', items: { type: 'string' } } },
    });
    const accepts = addFormats(new Ajv({ strict: true })).compile(schema);
    for (const object of samples) expect(accepts(asJson(object)), JSON.stringify(accepts.errors)).toBe(true);
    for (const wrong of [
      { id: undefined },
      { id: 'ada' },
      { id: '_:a.' },
      { name: undefined },
      { name: 1 },
      { age: 1.5 },
      { age: 2 ** 53 },
      { isAlive: 'yes' },
      { born: 'today' },
      { page: '_:b' },
      { page: 'urn:a b' },
      { scores: 1 },
      { titles: [{ value: 'x' }] },
      { friends: [person('bob')] },
      { home: {} },
      { offices: [{ city: 'x', at: { x: '1' } }] },
      { other: 1 },
    ]) {
      expect(accepts(asJson(person('ada', wrong))), JSON.stringify(wrong)).toBe(false);
    }
  });

  it.each(['', 'u'])('has a pattern for identifiers that means the same with the flags "%s"', (flags) => {
    const pattern = new RegExp(toJsonSchema(Person).properties.id.pattern, flags);
    for (const id of ['urn:a', '_:a', '_:0a.b-c_', '_:é·', '_:😀']) expect(id).toMatch(pattern);
    for (const id of ['a', '_:', '_:-a', '_:a.', '_:a b', '_:a/b', '_:[', 'urn:a b'])
      expect(id).not.toMatch(pattern);
  });

  it('has a context by which jsonld reads the quads that put stores', async () => {
    const { store, people } = await setUp();
    const quadsOf = async (document) =>
      new Parser({ format: 'N-Quads' }).parse(
        await jsonld.toRDF(asJson(document), { format: 'application/n-quads', safe: true }),
      );
    for (const object of samples) {
      await store.removeMatching();
      await people.put(object);
      const stored = await store.quadsMatching().toArray();
      expect(isomorphic(await quadsOf(toJsonLd(Person, object)), stored), JSON.stringify(object)).toBe(true);
      const untyped = stored.filter(({ predicate }) => !predicate.equals(rdf.type));
      expect(isomorphic(await quadsOf({ '@context': toJsonLdContext(Person), ...object }), untyped)).toBe(
        true,
      );
    }
    expect(Object.keys(toJsonLdContext(Point))).toEqual(['@version', 'x']);
  });
});
