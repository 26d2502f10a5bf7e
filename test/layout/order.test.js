import { collection } from 'sixfold/layout';
import { describe, expect, it } from 'vitest';
import { errorCodeOf } from '../open-test-store.js';
import { id, note, Note } from './notes.js';
import { load, shortIds, storeWith } from './set-up.js';

const idsOf = async (results) => shortIds(await results.toArray()).join('');

async function notesWith(objects, options) {
  const store = await storeWith();
  const notes = collection(store, Note, options);
  await notes.putAll(objects);
  return { store, notes };
}

describe('orderBy', () => {
  it('breaks ties by the next field and then by the identifier, and puts members without a value last', async () => {
    const ranks = { e: 1, d: 2, c: 1, b: undefined, a: 1, f: undefined };
    const { notes } = await notesWith(
      Object.entries(ranks).map(([name, rank]) => note(name, { rank, body: name === 'e' ? 'x' : undefined })),
    );
    expect(await idsOf(notes.all().orderBy('rank'))).toBe('acedbf');
    expect(await idsOf(notes.all().orderBy('rank', 'desc'))).toBe('dacebf');
    expect(await idsOf(notes.all().orderBy('rank').orderBy('body').orderBy('id', 'desc'))).toBe('ecadfb');
    expect(await idsOf(notes.all().limit(2).orderBy('rank').offset(1).offset(1))).toBe('ed');
    expect(await notes.all().orderBy('rank').offset(4).count()).toBe(2);
  });

  it('orders dates and numbers by value, whatever their datatype', async () => {
    const { store, notes } = await notesWith([]);
    await load(
      store,
      `:a a :Note; :title "a"; :edited "2020-01-02"^^xsd:date; :score 10.
      :b a :Note; :title "b"; :edited "2020-01-02T01:00:00+02:00"^^xsd:dateTime; :score "NaN"^^xsd:double.
      :c a :Note; :title "c"; :edited "-0044-03-15T00:00:00Z"^^xsd:dateTime; :score 9.5.
      :d a :Note; :title "d"; :edited "2020-01-02T00:00:00.0004Z"^^xsd:dateTime; :score "-INF"^^xsd:float.`,
    );
    expect(await idsOf(notes.all().orderBy('edited', 'desc'))).toBe('adbc');
    expect([
      await idsOf(notes.all().orderBy('score')),
      await idsOf(notes.all().orderBy('score', 'desc')),
    ]).toEqual(['dcab', 'acdb']);
  });

  it('orders text as a language does', async () => {
    const { notes } = await notesWith([
      note('a', { title: 'Zebra' }),
      note('b', { title: 'äpple' }),
      note('c', { title: 'berry' }),
    ]);
    const inLocale = (locale) => idsOf(notes.all().orderBy('title', 'asc', { locale }));
    expect([await inLocale('de'), await inLocale('sv')]).toEqual(['bca', 'cab']);
  });

  it('continues behind an object that has changed or gone', async () => {
    const { notes } = await notesWith([...'abcde'].map((name, rank) => note(name, { rank: rank >> 1 })));
    const byRank = notes.all().orderBy('rank');
    const [, , last] = await byRank.limit(3).toArray();
    await notes.update(last.id, { rank: 9 });
    expect(await idsOf(byRank.after(last))).toBe('dec');
    await notes.delete(last.id);
    expect([await idsOf(byRank.after(last)), await byRank.after(last).count()]).toEqual(['de', 2]);
  });

  it('names what is wrong with its arguments', async () => {
    const { notes } = await notesWith([]);
    const byRank = notes.all().orderBy('rank');
    for (const [wrong, words] of [
      [() => notes.all().orderBy('rnak'), 'rnak'],
      [() => notes.all().orderBy('tags'), 'tags'],
      [() => notes.all().orderBy('author'), 'author'],
      [() => notes.all().orderBy('rank', 'down'), 'down'],
      [() => notes.all().orderBy('title', 'asc', { locale: 'no way' }), 'locale'],
      [() => notes.all().after(note('a')), 'orderBy'],
      [() => notes.all().offset(1), 'orderBy'],
      [() => byRank.offset(-1), '-1'],
      [() => byRank.after(undefined), 'undefined'],
      [() => byRank.after({ rank: 1 }), '"id"'],
      [() => byRank.after(note('a', { rank: '1' })), '"rank"'],
      [() => byRank.after(note('a')).orderBy('id'), 'before'],
      [() => byRank.search('a'), 'orderBy'],
      [() => notes.search(7), '7'],
    ]) {
      expect(await errorCodeOf(wrong), String(wrong)).toBe('INVALID_ARGUMENT');
      expect(wrong).toThrow(words);
    }
  });
});

describe('search', () => {
  const NOTES = [
    note('a', { title: 'Milk', body: 'from the farm' }),
    note('b', { title: 'Shopping', items: [{ text: 'bread' }, { text: 'milk milk' }], rank: 1 }),
    note('c', { title: 'Farmer', author: { id: id('ann'), name: 'Ann Milk Smith' }, links: [id('a')] }),
  ];
  const hitsOf = async (results) => shortIds((await results.toArray()).map(({ object }) => object)).join('');

  it('finds words in different fields, embedded ones too, and each member once', async () => {
    const { store, notes } = await notesWith(NOTES);
    expect(await errorCodeOf(notes.search('milk').toArray())).toBe('NO_INDEX');
    await store.createTextIndex();
    await load(store, ':other :title "milk farm". :g { :d a :Note; :title "milk farm" }');
    expect(await hitsOf(notes.search('milk farm'))).toBe('a');
    expect(await hitsOf(notes.search('milk'))).toBe('bac');
    expect(await hitsOf(notes.search('milk farm', { prefix: true }))).toMatch(/^(ac|ca)$/);
    expect(await hitsOf(notes.where({ rank: 1 }).search('milk'))).toBe('b');
    expect([
      await hitsOf(notes.search('')),
      await notes.search('milk').count(),
      await hitsOf(notes.search('milk').limit(1)),
    ]).toEqual(['', 3, 'b']);
  });

  it('looks only at the indexed predicates, and at the text that is read', async () => {
    const { store, notes } = await notesWith([note('a', { title: 'Milk' }), note('b', { body: 'Milk' })]);
    await store.createTextIndex({ predicates: [Note.fields.title.predicate] });
    await load(store, ':a :title "Milch"@de.');
    const german = collection(store, Note, { languages: ['de'] });
    expect([
      await hitsOf(notes.search('milk')),
      await hitsOf(notes.search('milch')),
      await hitsOf(german.search('milch')),
    ]).toEqual(['a', '', 'a']);
  });
});
