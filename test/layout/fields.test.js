import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import jsonld from 'jsonld';
import { Parser } from 'n3';
import { isomorphic } from 'rdf-isomorphic';
import { any, not, oneOf, or, range, startsWith } from 'sixfold';
import {
  collection,
  inverse,
  layout,
  multiple,
  optional,
  ref,
  required,
  self,
  toJsonLd,
  toJsonSchema,
} from 'sixfold/layout';
import { describe, expect, it } from 'vitest';
import { errorCodeOf, ex, times } from '../open-test-store.js';
import { Author, id, Item, note, Note, read } from './notes.js';
import { churnOf, expectMisfit, revisionOf, shortIds, storeWith } from './set-up.js';

async function setUp(trig, options) {
  const store = await storeWith(trig);
  return { store, notes: collection(store, Note, options) };
}

const found = async (notes, criteria) =>
  shortIds(await notes.where(criteria).toArray())
    .sort()
    .join('');

it('refuses wrong fields and options', async () => {
  const store = await storeWith();
  for (const wrong of [
    () => optional(ex.p, 'integer', { default: 'one' }),
    () => optional(ex.p, 'integer', { fallback: 1 }),
    () => optional(ex.p, Item, { default: { text: '' } }),
    () => inverse(ex.p, 'string'),
    () => required(ex.p, 'identifier'),
    () => collection(store, Note, { lenient: 'yes' }),
    () => collection(store, Note, { languages: 'en' }),
    () => collection(store, Note, { languages: ['en_US'] }),
  ]) {
    expect(await errorCodeOf(wrong), String(wrong)).toBe('INVALID_ARGUMENT');
  }
});

describe('a list', () => {
  it('keeps its order and its repeats, and is an rdf:List', async () => {
    const { store, notes } = await setUp();
    const steps = ['b', 'a', 'b'];
    await notes.put(note('n', { steps, items: [] }));
    expect(await notes.get(id('n'))).toEqual(read('n', { steps }));
    const expected = await storeWith(':n a :Note; :title "n"; :steps ("b" "a" "b"); :items ().');
    expect(isomorphic(await store.quadsMatching().toArray(), await expected.quadsMatching().toArray())).toBe(
      true,
    );
    expect([
      await found(notes, { steps: 'a' }),
      await found(notes, { items: null }),
      await found(notes, { steps: null }),
    ]).toEqual(['n', 'n', '']);
  });

  it.each([
    ['nothing', (items) => items, [0, 0]],
    ['a tick', (items) => items.with(100, { ...items[100], done: true }), [1, 1]],
    ['an insertion', (items) => items.toSpliced(100, 0, { text: 'new' }), [4, 1]],
    ['a removal', (items) => items.toSpliced(100, 1), [1, 5]],
    ['a move', (items) => [items[150], ...items.toSpliced(150, 1)], [3, 3]],
  ])('of 200 items changes in few triples for %s', async (_what, change, churn) => {
    const { store, notes } = await setUp();
    const items = times(200, (n) => ({ text: `item ${n % 170}`, done: false }));
    await notes.put(note('n', { items }));
    const changed = change(items);
    expect(await churnOf(store, () => notes.update(id('n'), { items: changed }))).toEqual(churn);
    expect((await notes.get(id('n'))).items).toEqual(changed.map((item) => ({ done: false, ...item })));
  });

  it('leaves nothing behind when it is cleared or its note is deleted', async () => {
    const { store, notes } = await setUp();
    await notes.put(note('n', { steps: ['a', 'b'], items: [{ text: 'x' }, { text: 'y' }] }));
    await notes.update(id('n'), { steps: null });
    expect(await store.count()).toBe(2 + 1 + 2 * 3);
    await notes.delete(id('n'));
    expect(await store.count()).toBe(0);
  });

  it('is copied rather than changed where another subject shares its cells', async () => {
    const { notes } = await setUp(`:a a :Note; :title "a"; :steps [ rdf:first "x"; rdf:rest _:tail ].
      :b a :Note; :title "b"; :steps _:tail. _:tail rdf:first "y"; rdf:rest ("z").`);
    await notes.update(id('a'), { steps: ['x', 'y', 'changed'] });
    expect((await notes.getAll([id('a'), id('b')])).map(({ steps }) => steps.join())).toEqual([
      'x,y,changed',
      'y,z',
    ]);
  });

  it.each([
    ['cycle', '_:1 rdf:first "a"; rdf:rest _:2. _:2 rdf:first "b"; rdf:rest _:1.', 'ab'],
    ['forks', '_:1 rdf:first "a"; rdf:rest ("c"), ("b").', 'abc'],
    [
      'forks',
      '_:1 rdf:first "a"; rdf:rest [ rdf:first "c"; rdf:rest _:2 ], [ rdf:first "b"; rdf:rest _:2 ]. _:2 rdf:first "d"; rdf:rest ().',
      'abcd',
    ],
    ['forks', '_:1 rdf:first "b"; rdf:rest (). :n :steps ("a").', 'ab'],
    ['breaks off', '_:1 rdf:first "a".', 'a'],
    ['2 values in one place', '_:1 rdf:first "a", "b"; rdf:rest ().', 'b'],
    ['0 values in one place', '_:1 rdf:rest ("a").', 'a'],
    ['plain value', '_:1 rdf:first "a"; rdf:rest "b".', 'a'],
    ['must be a string', '_:1 rdf:first 1; rdf:rest ("a").', 'a'],
  ])(
    'is named where it is broken (%s), and put repairs it from what lenient reads',
    async (words, cells, steps) => {
      const { store, notes } = await setUp(`:n a :Note; :title "n"; :steps _:1. ${cells}`);
      await expectMisfit(notes.get(id('n')), id('n'), 'steps', words);
      const taken = await collection(store, Note, { lenient: true }).get(id('n'));
      expect(taken.steps.join('')).toBe(steps);
      await notes.put(taken);
      expect([await notes.get(id('n')), await store.count()]).toEqual([taken, 3 + 2 * steps.length]);
    },
  );

  it('may be longer than the stack is deep', async () => {
    const { notes } = await setUp();
    const steps = times(15_000, String);
    await notes.put(note('n', { steps }));
    expect((await notes.get(id('n'))).steps).toEqual(steps);
  });
});

describe('an inverse', () => {
  it('is read and looked for, and ignored in writes', async () => {
    const { notes } = await setUp();
    await notes.putAll([
      note('b', { links: [id('a')] }),
      note('a', { backlinks: [id('x')] }),
      note('c', { links: [id('a')] }),
    ]);
    expect((await notes.get(id('a'))).backlinks).toEqual([id('b'), id('c')]);
    expect([await found(notes, { backlinks: id('b') }), await found(notes, { backlinks: null })]).toEqual([
      'a',
      'bc',
    ]);
    await notes.update(id('a'), { backlinks: null });
    await notes.delete(id('a'));
    expect((await notes.get(id('b'))).links).toEqual([id('a')]);
  });

  it('may embed the subjects, which a delete leaves alone', async () => {
    const store = await storeWith(':b a :Book. [] :wrote :b; :name "Ann".');
    const Book = layout(
      { type: ex.Book },
      { id: self(), by: inverse(ex.wrote, layout({}, { name: required(ex.name, 'string') })) },
    );
    const books = collection(store, Book);
    expect(await books.where({ by: { name: 'Ann' } }).toArray()).toEqual([
      { id: id('b'), by: [{ name: 'Ann' }] },
    ]);
    await books.delete(id('b'));
    expect(await store.count()).toBe(2);
  });
});

describe('a default', () => {
  it('is read, found and ordered where nothing is stored', async () => {
    const { notes } = await setUp();
    await notes.putAll([
      note('a', { priority: 3 }),
      note('b'),
      note('c', { priority: 2 }),
      note('d', { priority: 1 }),
    ]);
    expect([await found(notes, { priority: 2 }), await found(notes, { priority: range({ gt: 2 }) })]).toEqual(
      ['bc', 'a'],
    );
    expect(shortIds(await notes.all().orderBy('priority', 'desc').toArray())).toEqual(['a', 'b', 'c', 'd']);
  });

  it('is stored where the app names it, but not for putting back what was read', async () => {
    const { store, notes } = await setUp(':a a :Note; :title "a".');
    expect(await notes.put(await notes.get(id('a')))).toBe(false);
    await notes.update(id('a'), { priority: 2 });
    await notes.put(note('b', { priority: 2 }));
    expect(await store.count(any, ex.priority)).toBe(2);
  });

  it('is a new Date in each object', async () => {
    const Dated = layout(
      { type: ex.T },
      { id: self(), at: optional(ex.at, 'date', { default: new Date(5) }) },
    );
    const [a, b] = await collection(await storeWith(':a a :T. :b a :T.'), Dated)
      .all()
      .toArray();
    expect([a.at, a.at === b.at]).toEqual([new Date(5), false]);
  });
});

describe('a text', () => {
  const TITLES =
    ':n a :Note; :title "plain", "British"@en-GB, "American"@en-US, "Deutsch"@de, "عربي"@ar--rtl.';
  const titlesOf = async (store) =>
    (await store.objects(any, ex.title).toArray())
      .map(({ value, language, direction }) => `${value} ${language}${direction}`.trim())
      .sort();

  it.each([
    [undefined, 'plain'],
    [['de', 'en'], 'Deutsch'],
    [['de-AT', 'en-US'], 'Deutsch'],
    [['en-AU', 'en-US'], 'American'],
    [['fr', 'en'], 'British'],
    [['fr'], 'plain'],
    [['', 'de'], 'plain'],
  ])('reads the best value for %j', async (languages, title) => {
    const { store, notes } = await setUp(TITLES, { languages });
    const revision = await revisionOf(store);
    const stored = await notes.where({ title }).first();
    expect([stored.title, await notes.put(stored), await revisionOf(store)]).toEqual([
      title,
      false,
      revision,
    ]);
    expect(await found(notes, { title: title === 'plain' ? 'Deutsch' : 'plain' })).toBe('');
    expect(await found(notes, { title: startsWith(title.slice(0, 2)) })).toBe('n');
  });

  it('falls back on any language', async () => {
    const { notes } = await setUp(':n a :Note; :title "zwei"@de, "deux"@fr.', { languages: ['en'] });
    expect((await notes.get(id('n'))).title).toBe('zwei');
  });

  it('is replaced only in the first language', async () => {
    const { store } = await setUp(TITLES);
    for (const languages of [['de', 'en'], ['fr', 'de'], ['ar'], []])
      await collection(store, Note, { languages }).update(id('n'), { title: `new${languages.length}` });
    expect(await titlesOf(store)).toEqual(
      ['American en-us', 'British en-gb', 'new0', 'new1 arrtl', 'new2 de'].sort(),
    );
    await collection(store, Note, { languages: ['fr'] }).put(note('n'));
    expect(await titlesOf(store)).toContain('n fr');
  });

  it('does not fit with two values in its best language', async () => {
    const { notes } = await setUp(':n a :Note; :title "a"@de, "b"@de, "c"@en.', { languages: ['de'] });
    await expectMisfit(notes.where({ title: 'a' }).first(), id('n'), 'title');
    await notes.update(id('n'), { title: 'b' });
    expect((await notes.get(id('n'))).title).toBe('b');
  });
});

describe('a JavaScript value inside a matcher', () => {
  const DATA = `:a a :Note; :title "a"@en; :link <urn:1>; :score 2.0e0; :rank "07"^^xsd:short.
    :b a :Note; :title "b"; :link <urn:2>, _:x; :score 1.5.`;

  it('means what it means in the field', async () => {
    const { notes } = await setUp(DATA);
    for (const [criteria, names] of [
      [{ links: oneOf('urn:2') }, 'b'],
      [{ links: or('_:x', 'urn:1') }, 'ab'],
      [{ links: not('urn:1') }, 'b'],
      [{ id: oneOf(id('a'), ex.c) }, 'a'],
      [{ score: oneOf(2, 1.5) }, 'ab'],
      [{ rank: oneOf(7, 8) }, 'a'],
      [{ title: oneOf('a', 'c') }, 'a'],
    ]) {
      expect(await found(notes, criteria), Object.keys(criteria)[0]).toBe(names);
    }
  });

  it('is refused where it could never match', async () => {
    const { notes } = await setUp(DATA);
    expect(() => notes.where({ rank: oneOf('7') })).toThrow(/holds a safe integer/);
    expect(() => notes.where({ links: or('urn:2', () => false) })).toThrow(/namedNode/);
  });
});

describe('as JSON', () => {
  const full = read('n', {
    author: { id: id('ann'), name: 'Ann' },
    steps: ['b', 'a', 'b'],
    items: [{ text: 'milk', done: true }],
    backlinks: [id('other')],
  });

  it('texts, defaults, lists and inverses have a schema', () => {
    const schema = toJsonSchema(Note);
    expect(schema).toMatchObject({
      required: ['id', 'title'],
      properties: {
        title: { type: 'string' },
        priority: { default: 2 },
        backlinks: { type: 'array', readOnly: true },
      },
    });
    const accepts = addFormats(new Ajv({ strict: true })).compile(schema);
    expect([accepts(full), accepts({ ...full, items: [{}] }), accepts({ ...full, steps: 'a' })]).toEqual([
      true,
      false,
      false,
    ]);
  });

  it.each([full, read('n')])('a document reads as the triples that put stores (%#)', async (object) => {
    const options = { languages: ['de', 'en'] };
    const { store, notes } = await setUp('', options);
    await notes.put(object);
    const text = await jsonld.toRDF(toJsonLd(Note, object, options), {
      format: 'application/n-quads',
      safe: true,
    });
    expect(
      isomorphic(new Parser({ format: 'N-Quads' }).parse(text), await store.quadsMatching().toArray()),
    ).toBe(true);
  });

  it('the context gives an inverse its direction', async () => {
    const Linked = layout({}, { id: self(), from: inverse(ex.link, ref()), by: multiple(ex.by, Author) });
    const { '@context': context } = toJsonLd(Linked, { id: id('a') });
    const text = await jsonld.toRDF(
      { '@context': context, id: id('a'), from: [id('b')] },
      { format: 'application/n-quads' },
    );
    expect(text).toBe('<http://e/b> <http://e/link> <http://e/a> .\n');
  });
});
