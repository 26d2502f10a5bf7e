import { describe, expect, it } from 'vitest';
import { MAX_DEPTH, MAX_NESTING } from '../../src/sparql/syntax/checks/limits.js';
import { errorCodeOf, times } from '../open-test-store.js';
import { E, rowsOf, stepsOf, storeOf } from './ask-store.js';

const DATA = ':a :p :b; :n 1. :b :p :a.';
const LONG = MAX_DEPTH - 10;
const DEEP = MAX_NESTING - 2;

const repeated = (count, make, separator = ' ') => times(count, make).join(separator);
const nested = (depth, wrap, core = '') => times(depth, (at) => at).reduce(wrap, core);
const counting = (where) => `SELECT (COUNT(*) AS ?count) { ${where} }`;

describe('a query near the limits is answered', () => {
  it.each([
    ['a chain of patterns', repeated(LONG, (n) => `?v${n} :p ?v${n + 1}.`), 2],
    ['OPTIONALs', `?v0 :p :a ${repeated(LONG / 2, (n) => `OPTIONAL { ?v${n} :p ?v${n + 1} }`)}`, 1],
    ['MINUSes', `?s :p ?o ${repeated(LONG / 2, (n) => `MINUS { ?s :n ${n} }`)}`, 1],
    [
      'BINDs',
      `:a :n ?v0 ${repeated(LONG, (n) => `BIND(?v${n} + 1 AS ?v${n + 1})`)} FILTER(?v${LONG} > ${LONG})`,
      1,
    ],
    ['UNIONs', repeated(2000, (n) => `{ ?s :n ${n % 2} }`, ' UNION '), 1000],
    ['VALUES', `VALUES ?s { ${repeated(10_000, (n) => `:x${n}`)} :a } ?s :p ?o`, 1],
    ['a long path', `:a ${repeated(LONG, () => ':p', '/')} :a`, 1],
    ['nested paths', `?s ${nested(DEEP, (path) => `(${path}/:p*)+`, ':p')} ?o`, 4],
    ['nested OPTIONALs', nested(DEEP, (inner, n) => `?v${n + 1} :p ?v${n} OPTIONAL { ${inner} }`), 2],
    ['nested EXISTS', nested(DEEP, (inner, n) => `?v${n + 1} :p ?v${n} FILTER EXISTS { ${inner} }`), 2],
    [
      'nested subqueries',
      nested(DEEP / 2, (inner) => `?s :p ?o { SELECT DISTINCT * { ${inner} } LIMIT 5 }`),
      2,
    ],
  ])('with %s', async (_name, where, count) => {
    expect(await rowsOf(await storeOf(DATA), counting(where))).toEqual([String(count)]);
  });

  it('with so many filters and branches that a copy for each would fill the memory', async () => {
    const store = await storeOf(DATA);
    const branches = repeated(500, (n) => (n % 2 ? '{ :a :n ?v }' : '{ BIND(501 AS ?v) }'), ' UNION ');
    const query = counting(`${branches} ${repeated(500, (n) => `FILTER(?v != ${n + 2})`)}`);
    expect(await rowsOf(store, query)).toEqual(['250']);
    const filters = stepsOf(await store.explainQuery(query, E)).filter(
      ({ operator }) => operator === 'filter',
    );
    expect(filters.length).toBeLessThan(100);
  });

  it('in batches of fewer rows where the rows are wide', async () => {
    const store = await storeOf(repeated(3000, (n) => `:s${n} :n ${n}.`));
    const star = repeated(100, (n) => `?s :n ?v${n}.`);
    const plan = await store.explainQuery(`SELECT * { ${star} } OFFSET 1300 LIMIT 1`, E);
    expect(plan.actualRows).toBe(1);
    expect(plan.children[0].actualRows).toBeLessThan(2000);
  });
});

it('refuses a query beyond the limits', async () => {
  const store = await storeOf(DATA);
  const long = repeated(MAX_DEPTH + 1, (n) => `?s :p ?v${n}.`);
  expect(await errorCodeOf(rowsOf(store, counting(long)))).toBe('LIMIT');
  expect(await errorCodeOf(rowsOf(store, counting(nested(MAX_NESTING, (inner) => `{ ${inner} }`))))).toBe(
    'LIMIT',
  );
});

it('inserts and deletes data of many batches', async () => {
  const store = await storeOf('');
  const data = (count) => `DATA { ${repeated(count, (n) => `:s${n} :n ${n}.`)} }`;
  await store.update(`INSERT ${data(9000)}; DELETE ${data(5000)}`, E);
  expect(await rowsOf(store, 'SELECT (COUNT(*) AS ?c) (MIN(?n) AS ?m) { ?s :n ?n }')).toEqual(['4000 5000']);
});
