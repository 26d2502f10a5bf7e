/** Dates from far before to far after those that a `Date` can hold, and what every store must say of them. */
import { literal, range, xsd } from 'sixfold';
import { expect } from 'vitest';
import { ex } from '../open-test-store.js';
import { stepsOf } from './ask-store.js';

/** Ascending. */
export const YEARS = [
  ...[
    '-13798000000',
    '-4540000000',
    '-66000001',
    '-66000000',
    '-271822',
    '-271821',
    '-10000',
    '-0447',
    '-0044',
  ],
  ...['0000', '0800', '1936', '1950', '1999', '9999', '10000', '275760', '275761', '1000000', '5000000000'],
];

/** What follows the year in each datatype. */
const ENDINGS = { dateTime: '-01-01T00:00:00Z', date: '-01-01', gYearMonth: '-01', gYear: '' };
export const DATE_TYPES = Object.keys(ENDINGS);

const dateOf = (year, type) => literal(year + ENDINGS[type], xsd(type));

/** Each datatype has a predicate of its name. The years come in an order that is not theirs. */
export const FAR_DATES = YEARS.flatMap((_, at) => {
  const year = YEARS[(at * 7 + 3) % YEARS.length];
  return DATE_TYPES.map(
    (type) => `<http://e/${year}> <http://e/${type}> "${year}${ENDINGS[type]}"^^<${xsd(type).value}> .\n`,
  );
});

export async function expectDatesByValue(store, type) {
  const options = (year = '0000') => ({ bindings: { p: ex(type), bound: dateOf(year, type) } });
  const yearOf = (subject) => subject.value.slice('http://e/'.length);
  const years = async (rest, bound) =>
    (await store.select(`SELECT ?s { ?s ?p ?d ${rest}`, options(bound)).toArray()).map(({ s }) => yearOf(s));
  const operators = async (query, bound) =>
    stepsOf(await store.explainQuery(query, options(bound))).map(({ operator }) => operator);

  expect(await years('} ORDER BY ?d')).toEqual(YEARS);
  expect(await years('} ORDER BY YEAR(?d)')).toEqual(YEARS);
  expect(await years('} ORDER BY ?d LIMIT 3')).toEqual(YEARS.slice(0, 3));
  expect(await years('} ORDER BY DESC(?d) LIMIT 3')).toEqual(YEARS.slice(-3).reverse());
  const ends = 'SELECT (MIN(?d) AS ?min) (MAX(?d) AS ?max) { ?s ?p ?d }';
  const { min, max } = await store.select(ends, options()).first();
  expect([min, max]).toEqual([dateOf(YEARS[0], type), dateOf(YEARS.at(-1), type)]);
  expect(await operators(ends)).toContain('value order');
  expect(await operators('SELECT * { ?s ?p ?d FILTER(?d < ?bound) }', YEARS[1])).toContain('range scan');

  for (const bound of ['-66000000', '-0447', '1950', '275761']) {
    const at = YEARS.indexOf(bound);
    expect(await years('FILTER(?d < ?bound) } ORDER BY ?d', bound)).toEqual(YEARS.slice(0, at));
    expect(await years('FILTER(?d >= ?bound) } ORDER BY ?d', bound)).toEqual(YEARS.slice(at));
    const matched = async (ends) =>
      (await store.subjects(null, ex(type), range(ends)).toArray()).map(yearOf).sort();
    expect(await matched({ lte: dateOf(bound, type) })).toEqual(YEARS.slice(0, at + 1).sort());
    expect(await matched({ gt: dateOf(bound, 'gYear') })).toEqual(YEARS.slice(at + 1).sort());
  }
}
