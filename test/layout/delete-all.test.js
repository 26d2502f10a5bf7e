import { quad, rdf, toTerm } from 'sixfold';
import { collection, inverse, layout, list, multiple, ref, required, self } from 'sixfold/layout';
import { expect, it } from 'vitest';
import { measure, SMALL_PAGES } from '../dataset/grid.js';
import { Random } from '../model/random.js';
import { ex, openTestStore, shown, times, TINY } from '../open-test-store.js';

const FIELDS = {
  id: self(),
  numbers: multiple(ex.p0, 'integer'),
  links: multiple(ex.p1, ref()),
  users: inverse(ex.p2, ref()),
};
/** No quad has this predicate, but a layout with a list is deleted node by node. */
const UNUSED_LIST = { items: list(ex.unused, 'string') };

it.each([
  ['', FIELDS],
  [' and a field for rdf:type', { ...FIELDS, types: multiple(rdf.type, ref()) }],
])('deletes the same quads by their ids alone as node by node, with plain fields%s', async (_, fields) => {
  const random = new Random(1);
  const node = () => ex(`s${random.below(30)}`);
  const graph = () => (random.chance(80) ? undefined : ex.g);
  const quads = [
    ...times(60, () => quad(node(), rdf.type, random.pick([ex.Thing, ex.Other]), graph())),
    ...times(300, () =>
      quad(node(), ex(`p${random.below(4)}`), random.chance(50) ? node() : toTerm(random.below(9)), graph()),
    ),
  ];
  const ids = [...times(40, () => node().value), ex.absent.value];
  const outcomes = [];
  for (const own of [fields, { ...fields, ...UNUSED_LIST }]) {
    const store = await openTestStore({ tuning: TINY });
    await store.insertAll(quads);
    const count = await collection(store, layout({ type: ex.Thing }, own)).deleteAll(ids);
    outcomes.push({
      count,
      left: await shown(store.quadsMatching()),
      problems: (await store.verify()).problems,
    });
  }
  expect(outcomes[0]).toEqual(outcomes[1]);
  expect(outcomes[0].count).toBeGreaterThan(5);
  expect(outcomes[0].problems).toEqual([]);
});

it.each([
  ['plain fields', {}],
  ['a list', UNUSED_LIST],
])(
  'reads each B-tree page only a few times, whatever the order of the identifiers, with %s',
  async (_, more) => {
    const size = 6000;
    const Note = layout({ type: ex.Note }, { id: self(), text: required(ex.text, 'string'), ...more });
    const store = await openTestStore({
      tuning: { ...SMALL_PAGES, chunkQuads: 16_384 },
      cacheBytes: 100_000,
    });
    const notes = collection(store, Note);
    await notes.putAll(
      times(size, (n) => ({ id: `urn:n:${10_000 + n}`, text: `${n} ${'long '.repeat(40)}` })),
    );
    const { pages: stored } = await store.stats();
    const { result, pages } = await measure(store, () =>
      notes.deleteAll(times(size, (n) => `urn:n:${10_000 + ((n * 7919) % size)}`)),
    );
    expect(result).toBe(size);
    expect(pages).toBeLessThan(4 * stored);
  },
);
