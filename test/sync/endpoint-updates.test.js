import { collection, layout, list, required, self } from 'sixfold/layout';
import { describe, expect, it } from 'vitest';
import { Random } from '../model/random.js';
import { ex, times } from '../open-test-store.js';
import { connect } from './connect.js';
import { Endpoint } from './mock-servers.js';

const Item = layout({}, { text: required(ex('text'), 'string'), done: required(ex('done'), 'boolean') });
const Note = layout(
  { type: ex('Note') },
  { id: self(), items: list(ex('items'), Item), words: list(ex('words'), 'string') },
);
const item = (text, done = false) => ({ text, done });

/** Returns the function that writes a note's fields, checks that another store gets them, and gives the updates. */
async function withNote(fields) {
  const server = new Endpoint();
  const [a, b] = [await connect(server), await connect(server)];
  const [ours, theirs] = [a, b].map(({ graph }) => collection(graph, Note));
  // A twin, whose items no update may touch.
  await ours.putAll(['urn:note', 'urn:twin'].map((id) => ({ id, items: [], words: [], ...fields })));
  await a.remote.sync();
  return async (changes) => {
    server.requests = [];
    await ours.update('urn:note', changes);
    await a.remote.sync();
    await b.remote.pull();
    expect(await theirs.get('urn:note')).toMatchObject(changes);
    expect(await theirs.get('urn:twin')).toMatchObject(fields);
    expect(await b.graph.count()).toBe(await a.graph.count());
    return server.writes.flatMap(({ body }) => new URLSearchParams(body).get('update').split(' ;\n'));
  };
}

const linesOf = (update) => update.split('\n').length;

describe('an update of a list on an endpoint', () => {
  it.each([
    ['words', (at) => `word ${at}`, 'new'],
    ['items', (at) => item(`item ${at}`), item('item 100', true)],
    ['words', () => 'same', 'new'],
  ])('is small for one of 200 %s', async (field, make, other) => {
    const all = times(200, make);
    const write = await withNote({ [field]: all });
    for (const edited of [all.with(100, other), all.toSpliced(100, 1), [...all.toSpliced(100, 1), other]]) {
      const updates = await write({ [field]: edited });
      expect(updates).toHaveLength(1);
      expect(linesOf(updates[0])).toBeLessThan(60);
    }
  });

  it('is many small ones where all of it changes, or goes', async () => {
    const write = await withNote({ items: times(60, (at) => item(`item ${at}`)) });
    for (const items of [times(60, (at) => item(`item ${at}`, at % 20 === 0)), []])
      expect(Math.max(...(await write({ items })).map(linesOf))).toBeLessThan(120);
  });

  it.each([
    ['', 'x', 'y', 'y x'],
    ['a', 'a x', 'a y', 'a y x'],
    ['a b', '', 'a b y', 'y'],
  ])('from "%s" to "%s" leaves one list, although "%s" gets in between its pull and it', async (...texts) => {
    const [base, first, second, merged] = texts.map((text) => text.split(' ').filter(Boolean));
    const server = new Endpoint();
    const [a, b] = [await connect(server), await connect(server)];
    const [ours, theirs] = [a, b].map(({ graph }) => collection(graph, Note));
    await ours.put({ id: 'urn:note', items: [], words: base });
    for (const { remote } of [a, b]) await remote.sync();
    await ours.update('urn:note', { words: first });
    await theirs.update('urn:note', { words: second });
    server.onNextWrite((serve) => b.remote.sync().then(serve));
    for (const { remote } of [a, b]) await remote.sync();
    expect((await theirs.get('urn:note')).words).toEqual(merged);
  });

  it('lands on the right cells, whatever repeats', async () => {
    const random = new Random(7);
    const make = () => item(random.pick(['a', 'b', 'c', `unique ${random.below(1000)}`]), random.chance(30));
    const items = times(30, make);
    const write = await withNote({ items: [...items] });
    for (let round = 0; round < 12; round++) {
      for (let edit = 0; edit <= random.below(3); edit++) {
        const taken = items.splice(random.below(items.length), random.below(2));
        items.splice(random.below(items.length + 1), 0, ...(random.chance(50) ? taken : [make()]));
      }
      await write({ items: [...items] });
    }
  });
});
