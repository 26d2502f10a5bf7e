import { expect, it } from 'vitest';
import { checkResults } from '../../conformance/compare/results.js';
import { outlineOf } from '../../conformance/query-outline.js';
import { readTsv } from '../../conformance/results/tsv.js';
import { Tally } from '../../conformance/tally.js';

/** Rows of ?a and ?b, with `;` between rows and `,` between cells. */
const table = (rows) => readTsv(`?a\t?b\n${rows.replaceAll(';', '\n').replaceAll(',', '\t')}\n`);
const check = (actual, expected, query = 'SELECT * {}') =>
  checkResults(table(actual), table(expected), outlineOf(query));

it.each([
  ['rows in another order', '1,2;3,4', '3,4;1,2'],
  ['renamed blank nodes', '_:a,_:b;_:b,_:c', '_:y,_:z;_:x,_:y'],
  ['ties in another order', '1,2;1,3', '1,3;1,2', 'SELECT * {} ORDER BY DESC(?a) LIMIT 5'],
  ["any order after a subquery's", '1,2;3,4', '3,4;1,2', 'SELECT * { SELECT * {} ORDER BY ?a }'],
])('accepts %s', (_, ...args) => {
  expect(check(...args)).toEqual({ lenient: false });
});

it.each([
  ['a repeated row', '1,2;1,2', '1,2'],
  ['an unbound cell', '1,', '1,2'],
  ['another direction', '"a"@en--ltr,1', '"a"@en--rtl,1'],
  ['blank nodes that are merged', '_:a,_:a', '_:x,_:y'],
  ['blank nodes that are split', '_:a,1;_:b,2', '_:x,1;_:x,2'],
  ['another blank node in a triple term', '_:a,<<( _:b <ex:p> 1 )>>', '_:x,<<( _:x <ex:p> 1 )>>'],
  ['the wrong order', '1,2;3,4', '3,4;1,2', 'SELECT * {} ORDER BY ?a'],
  ['the wrong order by an expression', '1,2;1,4', '1,4;1,2', 'SELECT * {} ORDER BY ?a STR(?b)'],
  ['a matched number in another lexical form', '01,2', '1,2', 'SELECT ?a (2 AS ?b) {}'],
  ['a computed number of another type', '1,2.0', '1,2', 'SELECT ?a (2 AS ?b) {}'],
  ['a computed number that is only close', '1,0.10000000000000000001', '1,0.1', 'SELECT ?a (2 AS ?b) {}'],
])('rejects %s', (_, ...args) => {
  expect(() => check(...args)).toThrow(/^For a b:/);
});

it('says when a computed number agrees only by value', () => {
  expect(check('1,2.50', '1,2.5', 'SELECT ?a (2.5 AS ?b) {}')).toEqual({ lenient: true });
});

it('fails a listed test that passes, and an unlisted one that does not', () => {
  const tally = new Tally();
  expect(tally.add({}, true)).toMatch(/passes/);
  expect(tally.add({ problem: 'wrong' }, false)).toBe('wrong');
  expect(tally.add({ problem: 'wrong' }, true)).toBeUndefined();
  expect(tally).toMatchObject({ passed: 0, excepted: 1, failed: 2 });
});
