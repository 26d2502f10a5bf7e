/** Seeded writes and damage on two connections, against plain arrays. LAYOUT_SEEDS sets how many runs. */
import {
  blankNode,
  literal,
  namedNode,
  not,
  oneOf,
  quad,
  range,
  rdf,
  startsWith,
  toTerm,
  xsd,
} from 'sixfold';
import { collection } from 'sixfold/layout';
import { expect, it } from 'vitest';
import { eventually, observe } from '../live/observe.js';
import { Random } from '../model/random.js';
import { ex, openTestStore, times, TINY } from '../open-test-store.js';
import { Note } from './notes.js';
import { plainNotes } from './plain-notes.js';

const SEEDS = times(Number(process.env.LAYOUT_SEEDS ?? 3), (seed) => seed);
const STEPS = 24;
const OPTIONS = { lenient: true, languages: ['de'] };

const IDS = [...times(28, (n) => ex(`n${n}`).value), '_:n28', '_:n29'];
const WORDS = ['milk', 'Milk', 'mild', 'farm', 'äpfel', 'zoo'];
const AUTHORS = ['urn:ann', 'urn:bob'];
const nodeOf = (id) => (id.startsWith('_:') ? blankNode(id.slice(2)) : namedNode(id));

const VALUES = {
  title: (random) => [random.pick(WORDS), ...random.some(1, () => random.pick(WORDS))].join(' '),
  body: (random) => random.pick(WORDS),
  edited: (random) => new Date(random.below(25) * 43_200_000),
  rank: (random) => random.below(5),
  score: (random) => random.pick([NaN, -Infinity, 0.5, 1 + 2 ** -50, 1, random.below(40) - 9]),
  priority: (random) => random.below(5),
  author: (random) => ({ id: random.pick(AUTHORS), name: random.pick(WORDS) }),
  tags: (random) => [...new Set(random.some(2, () => random.pick(WORDS)))].sort(),
  steps: (random) => random.some(3, () => random.pick(WORDS)),
  items: (random) => random.some(3, () => ({ text: random.pick(WORDS), done: random.chance(30) })),
  links: (random) => [...new Set(random.some(2, () => random.pick(IDS)))].sort(),
};

function randomNote(random, id = random.pick(IDS)) {
  const given = Object.entries(VALUES).filter(([name]) => name === 'title' || random.chance(75));
  return { id, ...Object.fromEntries(given.map(([name, make]) => [name, make(random)])) };
}

const STRAYS = [
  ...['x', 1.5, 3, NaN, new Date(0), new Date(5e8)].map((value) => toTerm(value)),
  literal('1970-01-03', xsd.date),
  literal('03', xsd.short),
  literal('farm', 'de'),
  literal('zoo', 'en'),
  literal('-66000000-01-01', xsd.date),
  namedNode('urn:ann'),
];

/** One commit. A write through the collection is checked against what it then reads. */
async function randomWrite(random, store) {
  const notes = collection(store, Note, OPTIONS);
  const id = random.pick(IDS);
  const stored = await store.quadsMatching().toArray();
  const cells = stored.filter(({ predicate }) => predicate.equals(rdf.first)).map(({ subject }) => subject);
  const stray = () =>
    quad(
      nodeOf(random.pick(IDS)),
      ex(random.pick(['title', 'edited', 'rank', 'score', 'priority', 'author'])),
      random.pick(STRAYS),
    );
  const writes = [
    async () => {
      const object = randomNote(random);
      await notes.put(object);
      expect(await notes.get(object.id)).toMatchObject(object);
    },
    async () => {
      const name = random.pick(Object.keys(VALUES));
      const changes = { [name]: name !== 'title' && random.chance(25) ? null : VALUES[name](random) };
      const wasRead = await notes.get(id);
      await notes.update(id, changes);
      if (wasRead && changes[name] !== null) expect(await notes.get(id)).toMatchObject(changes);
    },
    () => notes.update(id, { edited: VALUES.edited(random), rank: VALUES.rank(random) }),
    () => notes.putAll(random.some(6, () => randomNote(random))),
    () => notes.deleteAll(random.some(3, () => random.pick(IDS))),
    () => store.insertAll(random.some(5, stray)),
    () => store.removeAll(random.some(6, () => random.pick(stored))),
    () =>
      store.insert(
        random.pick(cells),
        ...random.pick([
          [rdf.rest, random.pick(cells)],
          [rdf.first, 'mild'],
        ]),
      ),
    () => store.insert(namedNode(random.pick(AUTHORS)), ex.name, random.pick(WORDS)),
    () => store.compact(),
  ];
  await random.pick(writes)();
}

/** Criteria, each with the same as a function. */
const FILTERS = [
  () => [{}, () => true],
  () => [{}, () => true],
  (rank) => [{ rank }, (note) => note.rank === rank],
  (n) => [{ priority: oneOf(n, 0) }, ({ priority }) => priority === n || priority === 0],
  (n) => [
    { edited: range({ gte: new Date(n * 1e8), lt: new Date(9e8) }) },
    ({ edited }) => edited >= n * 1e8 && edited < 9e8,
  ],
  (n) => [
    { score: range({ gt: n }), body: not('zoo') },
    ({ score, body }) => score > n && body !== undefined && body !== 'zoo',
  ],
  (n) => [{ tags: WORDS[n] }, ({ tags }) => tags.includes(WORDS[n])],
  (n) => [{ title: WORDS[n] }, ({ title }) => title === WORDS[n]],
  () => [{ title: startsWith('mil') }, ({ title }) => title.startsWith('mil')],
  () => [{ rank: null }, ({ rank }) => rank === undefined],
  () => [{ backlinks: null }, ({ backlinks }) => backlinks.length === 0],
  (n) => [
    { backlinks: oneOf(IDS.slice(n * 5)) },
    ({ backlinks }) => backlinks.some((id) => IDS.indexOf(id) >= n * 5),
  ],
  (n) => [{ author: { name: WORDS[n] } }, ({ author }) => author?.name === WORDS[n]],
  () => [{ items: { done: true } }, ({ items }) => items.some(({ done }) => done)],
  (n) => [{ steps: { matches: ({ value }) => value === WORDS[n] } }, ({ steps }) => steps.includes(WORDS[n])],
];

const collator = new Intl.Collator('de');
const compareValues = (a, b) => (a < b ? -1 : a > b ? 1 : 0);

function comparerOf(order) {
  const keyOf = (note, field) => (Number.isNaN(note[field]) ? undefined : note[field]);
  return (a, b) => {
    for (const [field, direction] of order) {
      const [x, y] = [keyOf(a, field), keyOf(b, field)];
      if ((x === undefined) !== (y === undefined)) return x === undefined ? 1 : -1;
      const sign =
        x === undefined
          ? 0
          : field === 'title' || field === 'body'
            ? collator.compare(x, y)
            : compareValues(x, y);
      if (sign !== 0) return direction === 'desc' ? -sign : sign;
    }
    return compareValues(a.id, b.id);
  };
}

const wordsIn = ({ title, body = '', tags, steps, items, author }) =>
  [title, body, ...tags, ...steps, ...items.map(({ text }) => text), author?.name ?? '']
    .join(' ')
    .toLowerCase()
    .split(' ');

const byId = (notes) => notes.toSorted(comparerOf([]));

/** `read` makes the results, `expected` their value from all the notes, and `seen` the same from their items. */
function randomQuery(random) {
  const [criteria, accepts] = random.pick(FILTERS)(random.below(5));
  const label = `where ${Object.keys(criteria)}`;
  if (random.chance(12))
    return {
      label,
      read: (notes) => notes.where(criteria),
      expected: (all) => byId(all.filter(accepts)),
      seen: byId,
    };
  if (random.chance(18)) {
    const [word, start] = [random.pick(['milk', 'farm', 'zoo']), random.pick(['mil', 'z'])];
    const has = (words) => words.includes(word) && words.some((own) => own.startsWith(start));
    return {
      label: `${label} search ${word} ${start}`,
      read: (notes) => notes.where(criteria).search(`${word} ${start}`, { prefix: true }),
      expected: (all) => byId(all.filter((note) => accepts(note) && has(wordsIn(note)))),
      seen(hits) {
        expect(hits.map(({ score }) => score)).toEqual(hits.map(({ score }) => score).sort((a, b) => b - a));
        return byId(hits.map(({ object }) => object));
      },
    };
  }
  const fields = ['edited', 'edited', 'rank', 'score', 'priority', 'title', 'body', 'id'];
  const order = times(1 + random.below(2), () => [random.pick(fields), random.pick(['asc', 'desc'])]);
  const cursor = random.chance(40) && { priority: 2, ...randomNote(random) };
  const [offset, limit] = [random.chance(25) ? random.below(4) : 0, random.pick([1, 3, 3, 6, Infinity])];
  const compare = comparerOf(order);
  return {
    label: `${label} by ${order} after ${JSON.stringify(cursor)} offset ${offset} limit ${limit}`,
    read(notes) {
      const ordered = order.reduce(
        (results, key) => results.orderBy(...key, { locale: 'de' }),
        notes.where(criteria),
      );
      return (cursor ? ordered.after(cursor) : ordered).offset(offset).limit(limit);
    },
    expected: (all) =>
      all
        .filter((note) => accepts(note) && (!cursor || compare(note, cursor) > 0))
        .sort(compare)
        .slice(offset, offset + limit),
    seen: (items) => items,
  };
}

const textOf = (value) =>
  JSON.stringify(value, (_name, part) =>
    part?.constructor === Object
      ? Object.entries(part).sort()
      : typeof part === 'number'
        ? String(part)
        : part,
  );

function follow(notes, query) {
  const results = query.read(notes);
  return { ...query, items: observe(results), counts: observe(results.count()), history: [] };
}

/** Every result was that of some revision, in order, and an object that stayed the same is the same object. */
function checkCalls({ label, items, counts, history, seen }) {
  expect([...items.errors, ...counts.errors]).toEqual([]);
  let [place, previous] = [0, new Map()];
  for (const call of items.calls) {
    place = history.map(textOf).indexOf(textOf(seen(call)), place);
    expect(place, `${label} shows what no revision had`).not.toBe(-1);
    for (const object of seen(call)) expect(previous.get(textOf(object)) ?? object, label).toBe(object);
    previous = new Map(seen(call).map((object) => [textOf(object), object]));
  }
  expect(
    history.map(({ length }) => length),
    label,
  ).toEqual(expect.arrayContaining(counts.calls));
}

it.each(SEEDS)('collections agree with plain arrays (seed %i)', { timeout: 120_000 }, async (seed) => {
  const random = new Random(seed);
  const options = {
    tuning: seed % 3 === 2 ? undefined : { ...TINY, leafWeight: 1024, recordWeight: 4096, logWeight: 8192 },
  };
  const first = await openTestStore(options);
  const stores = [first, await openTestStore({ ...options, name: first.name })];
  const collections = stores.map((store) => collection(store, Note, OPTIONS));
  await first.createTextIndex();
  await collections[0].putAll(IDS.slice(4).map((id) => randomNote(random, id)));
  const live = times(10, (at) => follow(collections[at % 2], randomQuery(random)));

  for (let step = 0; step <= STEPS; step++) {
    const side = random.below(2);
    if (step > 0) await randomWrite(random, stores[side]);
    const all = plainNotes(await stores[side].quadsMatching().toArray(), await collections[side].getAll(IDS));
    for (const { history, expected } of live) history.push(expected(all));
    for (const { label, read, expected, seen } of times(4, () => randomQuery(random))) {
      const results = read(collections[side]);
      expect(seen(await results.toArray()), label).toEqual(expected(all));
      expect(await results.count(), label).toBe(expected(all).length);
    }
    if (step < STEPS && step > 0 && random.chance(60)) continue;
    for (const { label, items, counts, history, seen } of live) {
      const latest = history.at(-1);
      await eventually(() =>
        expect([seen(items.calls.at(-1)), counts.calls.at(-1)], label).toEqual([latest, latest.length]),
      );
    }
  }
  live.forEach(checkCalls);
  expect((await first.verify()).problems).toEqual([]);
});
