import { blankNode, literal, quad, toTerm, xsd } from 'sixfold';
import { describe, expect, it } from 'vitest';
import { measure, SMALL_PAGES } from '../dataset/grid.js';
import { Random } from '../model/random.js';
import { ex, openTestStore, show, times, TINY } from '../open-test-store.js';
import { E, rowsOf, stepsOf } from './ask-store.js';

const ODD_VALUES = [
  ex('iri'),
  blankNode('b'),
  quad(ex('s'), ex('p'), toTerm(1)),
  toTerm('text'),
  toTerm(NaN),
  toTerm(true),
  toTerm(-Infinity),
  literal('1950', xsd.gYear),
  literal('2001-02-03', xsd.date),
  literal('1.00000000000000000001', xsd.decimal),
  literal('1.00000000000000000002', xsd.decimal),
  literal('-66000000-01-01T00:00:00Z', xsd.dateTime),
  literal('66000000-01-01T00:00:00Z', xsd.dateTime),
  toTerm(new Date(8.64e15)),
];

const WHERES = [
  '?s :v ?v',
  '?s :v ?v; :kind 1',
  '?s :v ?v OPTIONAL { ?s :kind ?k } FILTER(?k != 2)',
  '?s :v ?v FILTER(?v > 150)',
  '?s :v ?v; :low true',
  '?s :v ?v MINUS { ?s :kind 0 } BIND(1 AS ?one)',
  'GRAPH ?g { ?s :v ?v }',
];

const usesOrder = async (store, query) =>
  stepsOf(await store.explainQuery(query, E)).some(({ operator }) => operator === 'value order');

it.each([1, 2, 3, 4])('ORDER BY with LIMIT, MIN and MAX agree with a plain run (seed %i)', async (seed) => {
  const random = new Random(seed);
  const store = await openTestStore({ tuning: TINY });
  const plain = await openTestStore({ name: store.name, tuning: { optimizesQueries: false } });
  const quads = times(240, (n) => {
    const [subject, rank] = [ex(`s${n}`), random.below(200)];
    const usual = toTerm(seed % 2 ? rank : new Date(rank * 1e9));
    const value = seed > 2 && n < ODD_VALUES.length ? ODD_VALUES[n] : usual;
    return [
      quad(subject, ex('v'), value),
      quad(subject, ex('v'), value, ex(`g${n % 2}`)),
      quad(subject, ex('kind'), toTerm(n % 3)),
      quad(subject, ex('low'), toTerm(rank < 70)),
    ];
  });
  await store.insertAll(quads.flat());
  await store.removeMatching(ex('s200'));
  await expect.poll(() => plain.count()).toBe(await store.count());

  const rowsIn = async (reader, query) =>
    (await reader.select(query, E).toArray()).map((row) => Object.values(row).map(show));
  let ordered = 0;
  for (const where of WHERES) {
    for (const query of [
      `SELECT ?s ?v { ${where} } ORDER BY ?v DESC(?s) LIMIT 4`,
      `SELECT ?s ?v { ${where} } ORDER BY DESC(?v) ?s OFFSET 2 LIMIT 9`,
      `SELECT (MIN(?v) AS ?min) (MAX(?v) AS ?max) { ${where} }`,
    ]) {
      expect(await rowsIn(store, query), query).toEqual(await rowsIn(plain, query));
      if (await usesOrder(store, query)) ordered++;
    }
  }
  expect(ordered).toBeGreaterThan(WHERES.length);
});

describe('among the values of other predicates', () => {
  async function openRanked(size) {
    const writer = await openTestStore({ tuning: SMALL_PAGES });
    const ranks = (name, first) =>
      times(size, (n) => quad(ex(`s${n}`), ex(name), toTerm(first + ((n * 7919) % size))));
    await writer.insertAll([...ranks('before', -size), ...ranks('rank', 0), ...ranks('after', size)]);
    await writer.close();
    return openTestStore({ name: writer.name, tuning: SMALL_PAGES });
  }

  it.each([
    ['SELECT ?r { ?s :rank ?r } ORDER BY DESC(?r) LIMIT 3', ['3997', '3998', '3999'], 38],
    ['SELECT (MIN(?r) AS ?a) (MAX(?r) AS ?b) { ?s :rank ?r }', ['0 3999'], 28],
    ['SELECT ?r { ?s :rank ?r FILTER(?r < 2) }', ['0', '1'], 22],
  ])('%s reads few pages', async (query, result, pages) => {
    const store = await openRanked(4000);
    expect((await store.stats()).pages).toBeGreaterThan(800);
    expect(await measure(store, () => rowsOf(store, query))).toEqual({ result, pages, records: 0 });
  });

  it('leaves the order alone where a pattern is more selective', async () => {
    const query = 'SELECT * { ?s :rank ?r; :before -3 } ORDER BY ?r LIMIT 3';
    expect(await usesOrder(await openRanked(400), query)).toBe(false);
  });
});
