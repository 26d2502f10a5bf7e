import { literal, quad, range, xsd } from 'sixfold';
import { expect, it } from 'vitest';
import { ex, openTestStore, times, TINY } from '../open-test-store.js';
import { rowsOf } from './ask-store.js';
import { DATE_TYPES, expectDatesByValue, FAR_DATES } from './far-dates.js';

it.each(DATE_TYPES)('an xsd:%s of any year is sorted, compared and matched by value', async (type) => {
  const store = await openTestStore({ tuning: TINY });
  await store.load(FAR_DATES.join(''), { format: 'ntriples' });
  await expectDatesByValue(store, type);
});

it('a range takes each kind of date as its first instant', async () => {
  const store = await openTestStore();
  await store.load(FAR_DATES.join(''), { format: 'ntriples' });
  const matcher = range({ gte: new Date('1950-01-01'), lt: literal('1950-02', xsd.gYearMonth) });
  const values = (await store.quadsMatching(null, null, matcher).toArray()).map(({ object }) => object.value);
  expect(values.sort()).toEqual(['1950', '1950-01', '1950-01-01', '1950-01-01T00:00:00Z']);
  expect(() => range({ gt: 1900, lt: literal('1950', xsd.gYear) })).toThrow(/both numbers or both dates/);
});

it.each([
  ['seconds', (n) => `-13798000000-01-01T00:00:${10 + n}Z`],
  ['nanoseconds', (n) => `2024-01-01T00:00:00.0000000${10 + n}Z`],
])('dates that share a stored key are told apart by their %s', async (_, textOf) => {
  const store = await openTestStore();
  const dateOf = (n) => literal(textOf(n), xsd.dateTime);
  await store.insertAll(
    times(40, (at) => (at * 7 + 3) % 40).map((n) => quad(ex(`${n}`), ex('at'), dateOf(n))),
  );
  expect(await rowsOf(store, 'SELECT ?s { ?s :at ?d } ORDER BY DESC(?d) LIMIT 2')).toEqual([':38', ':39']);
  const options = { bindings: { bound: dateOf(2) } };
  expect(await rowsOf(store, 'SELECT ?s { ?s :at ?d FILTER(?d < ?bound) }', options)).toEqual([':0', ':1']);
  expect(await store.count(null, ex('at'), range({ gt: dateOf(4), lte: dateOf(7) }))).toBe(3);
});
