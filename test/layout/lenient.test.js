import { literal, xsd } from 'sixfold';
import { collection, layout, optional, required, self } from 'sixfold/layout';
import { expect, it } from 'vitest';
import { eventually, observed } from '../live/observe.js';
import { ex } from '../open-test-store.js';
import { connect } from '../sync/connect.js';
import { DocumentServer } from '../sync/mock-servers.js';
import { Author, id, note, Note, read } from './notes.js';
import { expectMisfit, load, shortIds, storeWith } from './set-up.js';

const LENIENT = { lenient: true };

it('reads all notes, the same on both devices, after both have renamed one', async () => {
  const server = new DocumentServer();
  server.set(':a a :Note; :title "a". :b a :Note; :title "b".');
  const devices = [await connect(server), await connect(server)];
  for (const { remote } of devices) await remote.sync();
  for (const [at, { graph }] of devices.entries())
    await collection(graph, Note).update(id('a'), { title: ['Shopping', 'Groceries'][at] });
  for (const { remote } of [...devices, devices[0]]) await remote.sync();

  for (const { graph } of devices) {
    const notes = collection(graph, Note, LENIENT);
    await expectMisfit(collection(graph, Note).all().toArray(), id('a'), 'title', 'lenient');
    expect(await notes.all().orderBy('id').toArray()).toEqual([read('a', { title: 'Shopping' }), read('b')]);
    expect(await notes.where({ title: 'Groceries' }).count()).toBe(0);
    expect(await notes.mismatches().toArray()).toEqual([
      {
        id: id('a'),
        field: 'title',
        values: ['Groceries', 'Shopping'],
        message: expect.stringContaining('takes one value, but has 2'),
      },
    ]);
  }
  const notes = collection(devices[0].graph, Note, LENIENT);
  const { id: subject, field, values } = await notes.mismatches().first();
  await notes.update(subject, { [field]: values[0] });
  expect(await notes.mismatches().count()).toBe(0);
});

it('reads a book without the author that was deleted', async () => {
  const store = await storeWith();
  const Book = layout({ type: ex.Book }, { id: self(), author: optional(ex.author, Author) });
  const authors = collection(store, layout({ type: ex.Author }, Author.fields));
  const author = { id: id('ann'), name: 'Ann' };
  await authors.put(author);
  await collection(store, Book).put({ id: id('book'), author });
  await authors.delete(author.id);

  const books = collection(store, Book, LENIENT);
  await expectMisfit(collection(store, Book).all().toArray(), author.id, 'name');
  expect(await books.where({ author: null }).toArray()).toStrictEqual([{ id: id('book') }]);
  expect(await books.mismatches().toArray()).toMatchObject([
    { id: id('book'), field: 'author.name', values: [] },
  ]);
  await books.put(await books.get(id('book')));
  expect(await books.mismatches().toArray()).toEqual([]);
});

it('leaves out what does not fit, and skips a member without a required value', async () => {
  const store =
    await storeWith(`:a a :Note; :title "a", 7; :rank 1.5; :priority "high"; :tag "t", 1; :items ([ :text "x" ] [ :done true ]).
    :b a :Note; :title 7. :c a :Note. :d a :Note; :title "d"; :edited "2020-01-01"^^xsd:date, "2021-01-01"^^xsd:date.`);
  const notes = collection(store, Note, LENIENT);
  expect(await notes.getAll([id('a'), id('b'), id('c'), id('d')])).toStrictEqual([
    read('a', { tags: ['t'], items: [{ text: 'x', done: false }] }),
    undefined,
    undefined,
    read('d', { edited: new Date('2021-01-01') }),
  ]);
  expect([await notes.all().count(), await collection(store, Note).all().count()]).toEqual([2, 4]);
  expect(shortIds(await notes.all().orderBy('id').offset(1).toArray())).toEqual(['d']);

  const mismatches = await collection(store, Note).mismatches().toArray();
  expect(mismatches.map((one) => `${shortIds([one])} ${one.field}`).sort()).toEqual([
    'a items.text',
    'a priority',
    'a rank',
    'a tags',
    'a title',
    'b title',
    'c title',
    'd edited',
  ]);
  expect(mismatches.find(({ field }) => field === 'tags').values).toEqual(
    expect.arrayContaining(['t', literal('1', xsd.integer)]),
  );
  expect([await notes.mismatches().count(), (await notes.mismatches().limit(2).toArray()).length]).toEqual([
    8, 2,
  ]);
});

it('takes the same embedded object whatever its label', async () => {
  const Homed = layout({ type: ex.T }, { id: self(), author: required(ex.author, Author) });
  for (const [first, second] of ['xy', 'yx']) {
    const store = await storeWith(
      `:a a :T; :author _:x, _:y. _:${first} :name "Ann". _:${second} :name "Bob".`,
    );
    expect((await collection(store, Homed, LENIENT).get(id('a'))).author.name).toBe('Bob');
  }
});

it('follows the mismatches as they come and go', async () => {
  const store = await storeWith(':a a :Note; :title "a", "b".');
  const notes = collection(store, Note, LENIENT);
  const [list, count] = [await observed(notes.mismatches()), await observed(notes.mismatches().count())];
  await load(store, ':c a :Note; :rank "x".');
  await eventually(() => expect([list.calls.at(-1).length, count.calls.at(-1)]).toEqual([3, 3]));
  expect(list.calls.at(-1)[0]).toBe(list.calls[0][0]);
  await notes.putAll([note('a'), note('c')]);
  await eventually(() => expect([list.calls.at(-1), count.calls.at(-1)]).toEqual([[], 0]));
});
