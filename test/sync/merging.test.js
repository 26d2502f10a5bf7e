import { collection, layout, list, multiple, optional, required, self } from 'sixfold/layout';
import { describe, expect, it } from 'vitest';
import { errorCodeOf, ex } from '../open-test-store.js';
import { connect, offline, pulled, values } from './connect.js';
import { DocumentServer, Endpoint } from './mock-servers.js';

const Item = layout({}, { text: required(ex('text'), 'string'), done: required(ex('done'), 'boolean') });
const Note = layout(
  { type: ex('Note') },
  {
    id: self(),
    title: required(ex('title'), 'string'),
    body: optional(ex('body'), 'string'),
    tags: multiple(ex('tag'), 'string'),
    todos: multiple(ex('todo'), Item),
    steps: list(ex('step'), Item),
    words: list(ex('word'), 'string'),
  },
);

const ID = 'http://e/note';
const item = (text, done = false) => ({ text, done });
const byText = (items) => items.toSorted((a, b) => a.text.localeCompare(b.text));

/** Two stores that have one note. */
async function pair(fields, { server = new DocumentServer(), ...options } = {}) {
  server.set(':other :p :o.');
  const clients = [await connect(server, options), await connect(server, options)];
  for (const client of clients) {
    client.notes = collection(client.graph, Note);
    client.edit = (changes) => client.notes.update(ID, changes);
    client.note = () => client.notes.get(ID);
  }
  await clients[0].notes.put({
    id: ID,
    title: 'Shopping',
    tags: [],
    todos: [],
    steps: [],
    words: [],
    ...fields,
  });
  await syncAll(...clients);
  return clients;
}

async function syncAll(...clients) {
  for (const { remote } of clients) await remote.sync();
}

describe('a resolution', () => {
  it('leaves the values that were added since the conflict', async () => {
    const [a, b] = await pair();
    const tag = async (client, name) => client.edit({ tags: [...(await client.note()).tags, name] });
    await tag(a, 'a1');
    await tag(b, 'b1');
    await syncAll(a, b);
    const [conflict] = await b.remote.conflicts();
    await tag(a, 'a2');
    await tag(b, 'b2');
    await syncAll(a, b);
    await b.remote.resolve(conflict, 'local');
    await syncAll(b, a);
    for (const client of [a, b]) expect((await client.note()).tags).toEqual(['a2', 'b1', 'b2']);
  });

  it('does not bring back a value that both sides had, and that has been removed since', async () => {
    const [a, b] = await pair({ tags: ['old'] });
    await a.edit({ tags: ['old', 'a'] });
    await b.edit({ tags: ['old', 'b'] });
    await syncAll(a, b);
    await b.edit({ tags: ['a', 'b'] });
    await b.remote.resolve((await b.remote.conflicts())[0], 'remote');
    expect((await b.note()).tags).toEqual(['a']);
  });

  it.each(['resolved', 'edited', 'deleted'])('changes nothing once the conflict is %s', async (way) => {
    const [a, b] = await pair();
    await a.edit({ title: 'A' });
    await b.edit({ title: 'B' });
    await syncAll(a, b);
    const [conflict] = await b.remote.conflicts();
    if (way === 'resolved') await b.remote.resolve(conflict, 'local');
    else await (way === 'edited' ? b.edit({ title: 'C' }) : b.notes.delete(ID));
    const { revision } = await b.store.stats();
    for (const resolution of ['remote', ['other']]) await b.remote.resolve(conflict, resolution);
    expect((await b.store.stats()).revision).toBe(revision);
  });

  it('takes a blank node away whole, and brings one back whole', async () => {
    const [a, b] = await pair({ todos: [item('milk')] });
    await a.edit({ todos: [item('milk'), item('eggs')] });
    await b.edit({ todos: [] });
    await syncAll(a, b);
    await b.remote.resolve((await b.remote.conflicts())[0], 'remote');
    expect(byText((await b.note()).todos)).toEqual([item('eggs'), item('milk')]);
    await syncAll(b, a);

    await a.edit({ todos: [item('eggs'), item('milk'), item('tea')] });
    await b.edit({ todos: [item('eggs'), item('milk'), item('jam')] });
    await syncAll(a, b);
    await b.remote.resolve((await b.remote.conflicts())[0], 'local');
    expect(values(await b.graph.objects(null, ex('text')).toArray())).toEqual(['eggs', 'jam', 'milk']);
  });

  it('refuses what is no conflict', async () => {
    const [a] = await pair();
    for (const conflict of [undefined, { subject: ex('s'), predicate: ex('p') }])
      expect(await errorCodeOf(a.remote.resolve(conflict, 'local'))).toMatch(/^INVALID_/);
  });
});

describe.each([
  ['remote', (a, b) => [a, b]],
  ['local', (a, b) => [b, a]],
])('a deletion on the %s side', (deleted, inOrder) => {
  const FIELDS = { tags: ['x'], todos: [item('milk')], steps: [item('go'), item('pay')], words: ['a', 'b'] };

  /** A deletes, and B edits. Returns the one that syncs first, and the one that meets the conflict. */
  async function clash(remove, edit, options) {
    const [a, b] = await pair(FIELDS, options);
    await remove(a);
    await b.edit(edit);
    const edited = await b.note();
    const [first, second] = inOrder(a, b);
    await syncAll(first, second, first);
    return { first, second, edited, conflicts: await second.remote.conflicts() };
  }
  const deleteNote = ({ notes }) => notes.delete(ID);

  it.each([
    ['a new field', { body: 'from the farm' }, 'body'],
    ['a cleared field', { tags: [] }, 'tag'],
    ['a tick', { todos: [item('milk', true)] }, 'todo'],
    ['a new item of a list', { words: ['a', 'b', 'c'] }, 'word'],
  ])('against %s keeps the whole note, and is one conflict', async (_, edit, field) => {
    const { first, second, edited, conflicts } = await clash(deleteNote, edit);
    for (const client of [first, second]) expect(await client.note()).toEqual(edited);
    expect(conflicts).toMatchObject([{ subject: ex('note'), predicate: ex(field), deleted }]);
  });

  it.each(['local', 'remote', 'both', ['other']])(
    'is resolved with %s to all of the note or none',
    async (choice) => {
      const { first, second, edited, conflicts } = await clash(deleteNote, { body: 'new' });
      await second.remote.resolve(conflicts[0], choice);
      await syncAll(second, first);
      if (choice === deleted) await first.agreeOn(':other :p :o.');
      else expect(await first.note()).toEqual({ ...edited, body: Array.isArray(choice) ? 'other' : 'new' });
      expect(await second.remote.conflicts()).toEqual([]);
    },
  );

  it('is carried out by a rule that names its side', async () => {
    const { first } = await clash(deleteNote, { body: 'new' }, { onConflict: deleted });
    await first.agreeOn(':other :p :o.');
  });

  it('of an item keeps it in its place in the list, until that is resolved', async () => {
    const remove = (client) => client.edit({ steps: [item('pay')] });
    const { first, second, edited, conflicts } = await clash(remove, {
      steps: [item('go', true), item('pay')],
    });
    expect(await first.note()).toEqual(edited);
    expect(conflicts).toMatchObject([{ predicate: ex('done'), deleted }]);
    await second.remote.resolve(conflicts[0], deleted);
    expect((await second.note()).steps).toEqual([item('pay')]);
    expect(await second.graph.count(null, ex('text'))).toBe(2);
  });

  it('is one also where the layout leaves triples behind', async () => {
    const [a, b] = await pair(FIELDS);
    await a.graph.insert(ex('note'), ex('foreign'), 1);
    await syncAll(a, b);
    await deleteNote(a);
    await b.edit({ body: 'new' });
    const [first, second] = inOrder(a, b);
    await syncAll(first, second);
    expect((await second.note()).body).toBe('new');
    await second.remote.resolve((await second.remote.conflicts())[0], deleted);
    await second.has(':other :p :o. :note :foreign 1.');
  });

  it('is no conflict where the server has only changed a lexical form', async () => {
    const { server, remote, graph, agreeOn } = await connect(new DocumentServer());
    await graph.load('<http://e/s> <http://e/p> 007. <http://e/t> <http://e/p> 1.');
    await remote.sync();
    await graph.removeMatching(ex('s'));
    server.set(`${deleted === 'local' ? ':s :p 7.' : ''} :t :p 1.`);
    expect((await remote.sync()).conflicts).toBe(0);
    await agreeOn(':t :p 1.');
  });
});

describe.each([
  ['todos', byText],
  ['steps', (items) => items],
])('an embedded item in %s', (field, sorted) => {
  const itemsOf = async (client) => sorted((await client.note())[field]);

  it.each([0, 1])('does not hand its tick to one that replaces it, with device %i first', async (at) => {
    const clients = await pair({ [field]: [item('milk')] });
    await clients[0].edit({ [field]: [item('pay rent')] });
    await clients[1].edit({ [field]: [item('milk', true)] });
    await syncAll(clients[at], clients[1 - at], clients[at]);
    for (const client of clients)
      expect(await itemsOf(client)).toEqual([item('milk', true), item('pay rent')]);
    expect(await clients[1 - at].remote.conflicts()).toHaveLength(1);
  });

  it('is ticked on one side while its neighbours change on the other', async () => {
    const [a, b] = await pair({ [field]: [item('eggs'), item('milk'), item('tea')] });
    await a.edit({ [field]: [item('bread'), item('milk'), item('tea', true)] });
    await b.edit({ [field]: [item('eggs'), item('milk', true), item('tea')] });
    await syncAll(a, b, a);
    expect(await itemsOf(a)).toEqual([item('bread'), item('milk', true), item('tea', true)]);
    expect(await b.remote.conflicts()).toEqual([]);
  });

  it('is not taken for its twin in another note', async () => {
    const [a, b] = await pair({ [field]: [item('milk')] });
    await a.notes.put({ ...(await a.note()), id: 'http://e/second' });
    await a.edit({ [field]: [] });
    await b.edit({ [field]: [item('milk', true)] });
    await syncAll(a, b);
    expect((await b.notes.get('http://e/second'))[field]).toEqual([item('milk')]);
    expect(await itemsOf(b)).toEqual([item('milk', true)]);
  });

  describe.each([
    ['a document', () => new DocumentServer()],
    ['an endpoint', () => new Endpoint()],
  ])('whose push to %s has lost its response', (_, create) => {
    async function afterEdit(edited) {
      const [a, b] = await pair({ [field]: [item('eggs')] }, { server: create() });
      await a.edit({ [field]: [item('eggs'), item('milk')] });
      a.server.loseNextResponse();
      expect(await errorCodeOf(a.remote.sync())).toBe('NETWORK');
      await b.remote.sync();
      await b.edit({ [field]: [item('eggs'), edited] });
      await syncAll(b, a, b);
      return [await itemsOf(b), (await a.remote.conflicts()).length];
    }

    it('stays one item when someone ticks it', async () => {
      expect(await afterEdit(item('milk', true))).toEqual([[item('eggs'), item('milk', true)], 0]);
    });

    it('is reported when someone leaves nothing to know it by', async () => {
      const [items, conflicts] = await afterEdit(item('tea'));
      expect([byText(items), conflicts]).toEqual([[item('eggs'), item('milk'), item('tea')], 1]);
    });
  });

  it("that never arrived is not fused with someone else's", async () => {
    const [a, b] = await pair({}, { onConflict: field === 'steps' ? 'remote' : 'both' });
    await a.edit({ [field]: [item('milk')] });
    a.server.onNextWrite(offline);
    await errorCodeOf(a.remote.sync());
    await b.edit({ [field]: [item('eggs', true)] });
    await syncAll(b, a);
    expect(await itemsOf(a)).toEqual([item('eggs', true), item('milk')]);
  });
});

describe('a list', () => {
  it.each([
    ['two appended items', 'a b', 'a b x', 'a b y', 'a b x y'],
    ['two first items', '', 'x', 'y', 'x y'],
    ['two items at the front', 'a', 'x a', 'y a', 'x y a'],
    ['the same item twice', 'a', 'a x', 'a x', 'a x'],
    ['neighbouring removals', 'a b c d', 'a c d', 'a b d', 'a d'],
    ['an insertion behind a removed item', 'a b c', 'a c', 'a b y c', 'a y c'],
    ['an insertion before a replaced item', 'a b c', 'a x c', 'a y b c', 'a y x c'],
    ['a move and an appended item', 'a b c d', 'd a b c', 'a b c d y', 'd a b c y'],
    ['a move and a removal of that item', 'a b c d', 'b c d a', 'b c d', 'b c d'],
    ['repeated items', 'a a b a', 'a b a', 'a a b a a', 'a b a a'],
    ['emptying and an appended item', 'a b', '', 'a b y', 'y'],
  ])('merges %s', async (_, ...texts) => {
    const [base, first, second, merged] = texts.map((text) => text.split(' ').filter(Boolean));
    const [a, b] = await pair({ words: base });
    await a.edit({ words: first });
    await b.edit({ words: second });
    await syncAll(a, b, a);
    for (const client of [a, b]) expect((await client.note()).words).toEqual(merged);
    expect(await b.remote.conflicts()).toEqual([]);
    expect(await b.graph.count(null, null, null)).toBe(5 + 2 * merged.length);
  });

  it.each([
    ['local', 'a y c z'],
    ['remote', 'a x c z'],
    ['both', 'a x y c z'],
    [['c', 'n'], 'c n z'],
  ])('has a conflict where both replace one item, which %s resolves', async (resolution, result) => {
    const [a, b] = await pair({ words: ['a', 'b', 'c'] });
    await a.edit({ words: ['a', 'x', 'c'] });
    await b.edit({ words: ['a', 'y', 'c'] });
    await syncAll(a, b);
    const [conflict] = await b.remote.conflicts();
    expect(
      [conflict.base, conflict.local, conflict.remote].map((items) =>
        items.map(({ value }) => value).join(''),
      ),
    ).toEqual(['abc', 'ayc', 'axc']);
    await b.edit({ words: [...(await b.note()).words, 'z'] });
    await b.remote.resolve(conflict, resolution);
    expect((await b.note()).words.join(' ')).toBe(result);
  });

  it.each([
    ['local', 'w a y c z'],
    ['remote', 'w a x c z'],
  ])('keeps the changes that do not clash under the rule %s', async (onConflict, result) => {
    const [a, b] = await pair({ words: ['a', 'b', 'c'] }, { onConflict });
    await a.edit({ words: ['a', 'x', 'c', 'z'] });
    await b.edit({ words: ['w', 'a', 'y', 'c'] });
    await syncAll(a, b);
    expect((await b.note()).words.join(' ')).toBe(result);
  });

  const RDF = 'PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>';
  const append = (item, last) =>
    `${RDF} DELETE { ?c rdf:rest () } INSERT { ?c rdf:rest ("${item}") } WHERE { ?c rdf:first "${last}" }`;

  it('that has a name merges too', async () => {
    const named = (items) => `${RDF} :list rdf:first "a"; rdf:rest (${items}).`;
    const { server, remote, update, agreeOn } = await pulled(new DocumentServer(), named('"b"'));
    await update(append('y', 'b'));
    server.set(named('"b" "x"'));
    await remote.sync();
    await agreeOn(named('"b" "x" "y"'));
  });

  it('inside another is kept in both versions, well formed, and reported', async () => {
    const { server, remote, update, agreeOn } = await pulled(new DocumentServer(), ':s :p (("a" "b")).');
    await update(append('y', 'b'));
    server.set(':s :p (("a" "b" "x")).');
    expect((await remote.sync()).conflicts).toBe(1);
    await agreeOn(':s :p (("a" "b" "y") ("a" "b" "x")).');
  });
});
