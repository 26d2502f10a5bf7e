import { collection, layout, optional, self } from 'sixfold/layout';
import { describe, expect, it } from 'vitest';
import { errorCodeOf, ex, times, TINY } from '../open-test-store.js';
import { id, note, Note, read } from './notes.js';
import { churnOf, expectMisfit, operationsOf, revisionOf, spyOnEngine, storeWith } from './set-up.js';

async function setUp(trig, tuning) {
  const store = await storeWith(trig, tuning);
  return { store, notes: collection(store, Note) };
}

async function* slowly(items) {
  yield* items;
}

it('takes one message for a read or a write, and no transaction', async () => {
  const { notes } = await setUp();
  const spy = spyOnEngine();
  await notes.put(note('a', { items: [{ text: 'x' }], author: { id: id('ann'), name: 'Ann' } }));
  await notes.update(id('a'), { rank: 1 });
  await notes.get(id('a'));
  await notes.all().orderBy('rank').limit(50).toArray();
  await notes.all().count();
  await notes.delete(id('a'));
  expect(operationsOf(spy)).toEqual(['putAll', 'update', 'getAll', 'objects', 'count', 'deleteAll']);
});

describe.each([undefined, { ...TINY, leafWeight: 4096, fanout: 16, logWeight: 65_536 }])(
  'putAll and deleteAll (tuning %#)',
  (tuning) => {
    const many = times(1500, (n) =>
      note(`n${n}`, { rank: n, items: [{ text: 'x' }], author: { id: id('ann'), name: 'Ann' } }),
    );

    it.each([(items) => items, slowly])('are one commit, and count what changed (%#)', async (from) => {
      const { store, notes } = await setUp('', tuning);
      expect(await notes.putAll(from(many))).toBe(1500);
      expect(await notes.putAll(from(many.with(1400, note('n1400'))))).toBe(1);
      expect(await notes.getAll([id('n1400'), id('n7')])).toMatchObject([{ items: [] }, many[7]]);
      expect(await notes.deleteAll(from([...many.map((one) => one.id), id('n0'), id('none')]))).toBe(1500);
      expect([await store.count(), await revisionOf(store), (await store.verify()).problems]).toEqual([
        1,
        1 + 3,
        [],
      ]);
    });

    const fresh = times(700, (n) =>
      note(`n${n}`, {
        edited: new Date(n % 300),
        priority: 2,
        author: { id: id(`author${n}`), name: 'Ann' },
        tags: ['same', `tag${n % 9}`, 'same'],
        items: [{ text: 'x' }, { text: 'x', done: true }],
        links: [id(`n${(n * 7) % 700}`)],
      }),
    );
    const changed = { edited: new Date(-1), tags: ['other'], items: [{ text: 'y' }] };

    it.each([
      ['all are new', fresh],
      ['one comes again', fresh.toSpliced(600, 0, note('n3', changed))],
      ['one comes again at once', fresh.toSpliced(4, 0, note('n3', changed))],
      [
        'an embedded one comes again',
        fresh.with(600, note('n600', { author: { id: id('author3'), name: 'Bo' } })),
      ],
      ['one is stored already', fresh.toSpliced(600, 0, note('stored', changed))],
    ])('write new objects as small calls do, when %s', async (_, objects) => {
      const results = [];
      for (const size of [objects.length, 100]) {
        const { store, notes } = await setUp(':stored :title "old"; :tag "lost".', tuning);
        let count = 0;
        for (let at = 0; at < objects.length; at += size)
          count += await notes.putAll(objects.slice(at, at + size));
        const all = await notes.all().orderBy('edited').toArray();
        results.push(JSON.stringify([count, await store.count(), all]));
        expect((await store.verify()).problems).toEqual([]);
      }
      expect(results[0]).toBe(results[1]);
    });

    it('apply objects with one identifier in turn, however far apart', async () => {
      const { store, notes } = await setUp(
        ':a a :Note; :title "old"; :tag "kept", "lost"; :steps ("x").',
        tuning,
      );
      const first = note('a', { tags: ['kept', 'brief'], items: [{ text: 'brief' }], steps: ['x', 'y'] });
      const last = note('a', { tags: ['kept'], steps: ['y'] });
      await notes.putAll([first, first, ...many, last]);
      await notes.deleteAll(many.map((one) => one.id));
      expect([await notes.get(id('a')), await store.count()]).toEqual([read('a', last), 6 + 1]);
      expect((await store.verify()).problems).toEqual([]);
    });
  },
);

it('ends the source of a putAll that fails, and passes its error on', async () => {
  const { store, notes } = await setUp();
  const error = new Error('of the app');
  let hasEnded = false;
  function* source(fail) {
    try {
      yield* times(3000, (n) => note(`n${n}`));
      yield fail();
    } finally {
      hasEnded = true;
    }
  }
  await expectMisfit(notes.putAll(source(() => note('last', { rank: 0.5 }))), id('last'), 'rank');
  expect(hasEnded).toBe(true);
  await expect(
    notes.putAll(
      source(() => {
        throw error;
      }),
    ),
  ).rejects.toBe(error);
  for (const wrong of [
    () => notes.putAll(note('a')),
    () => notes.deleteAll(id('a')),
    () => notes.getAll(id('a')),
  ])
    expect(await errorCodeOf(wrong)).toBe('INVALID_ARGUMENT');
  expect(await store.count()).toBe(0);
});

it('gets the objects in the order of their identifiers', async () => {
  const { notes } = await setUp(':x :title "no note".');
  await notes.putAll(times(1100, (n) => note(`n${n}`)));
  const ids = [id('n3'), id('x'), ex.n1, id('none'), ...times(1100, (n) => id(`n${n}`))];
  const titles = (await notes.getAll(ids)).map((object) => object?.title);
  expect(titles).toEqual(['n3', undefined, 'n1', undefined, ...times(1100, (n) => `n${n}`)]);
  expect(await notes.getAll([])).toEqual([]);
});

it('reads a missing field as missing, even if every object inherits its name', async () => {
  const fields = { constructor: optional(ex.body, 'string'), toString: optional(ex.edited, 'date') };
  const store = await storeWith(':a a :Note.');
  const things = collection(store, layout({ type: ex.Note }, { id: self(), ...fields }));
  expect((await things.all().toArray()).map(Object.entries)).toEqual([[['id', id('a')]]]);
});

describe('update', () => {
  const STORED = ':a a :Note; :title "a"; :rank 1; :tag "t"; :score 1, 2.';

  it('writes only the named fields, and null clears one', async () => {
    const { store, notes } = await setUp(STORED);
    const changes = { id: id('a'), title: 'new', tags: null, rank: undefined };
    expect(await churnOf(store, async () => expect(await notes.update(id('a'), changes)).toBe(true))).toEqual(
      [1, 2],
    );
    await notes.update(id('a'), { score: 2 });
    expect(await notes.get(id('a'))).toEqual(read('a', { title: 'new', rank: 1, score: 2 }));
  });

  it('says whether it found a member, and writes nothing if not', async () => {
    const { store, notes } = await setUp(`${STORED} :b :title "b".`);
    const answers = [
      await notes.update(id('a'), {}),
      await notes.update(id('b'), { rank: 1 }),
      await notes.update(id('c'), { rank: 1 }),
    ];
    expect([answers, await revisionOf(store)]).toEqual([[true, false, false], 1]);
  });

  it.each([
    [{ title: null }, 'title'],
    [{ rank: 'one' }, 'rank'],
    [{ tilte: 'x' }, 'tilte'],
    [{ id: id('b') }, 'id'],
    [{ items: [{}] }, 'items.text'],
  ])('refuses %j', async (changes, field) => {
    const { store, notes } = await setUp(STORED);
    await expectMisfit(notes.update(id('a'), changes), id('a'), field);
    expect(await revisionOf(store)).toBe(1);
  });
});
