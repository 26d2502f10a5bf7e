import { expect, it } from 'vitest';
import { compare } from '../../../src/sparql/expressions/comparison.js';
import { compareValues } from '../../../src/sparql/expressions/order.js';
import { valueOf } from '../../../src/sparql/expressions/value.js';

const HUGE = '9'.repeat(400);

/** The codes in one row tie. */
const ASCENDING = [
  [undefined],
  ['_a'],
  ['<urn:a'],
  ['<urn:b'],
  ['#double NaN', '#float NaN'],
  ['#double -INF', '#float -INF'],
  [`#integer -${HUGE}`],
  ['#integer 0', '#double -0', '#decimal 0.0'],
  [`#decimal 0.${'0'.repeat(400)}1`],
  ['#decimal 0.09999999999999999999999'],
  ['#decimal 0.1', '#double 1e-1'],
  ['#decimal 0.10000000000000000000001'],
  ['#float 0.1'],
  ['#integer 9007199254740992', '#double 9007199254740993'],
  ['#integer 9007199254740993'],
  [`#integer ${HUGE}`],
  [`#decimal ${HUGE}.5`],
  ['#double INF'],
  ['#dateTime -13798000000-01-01T00:00:00Z'],
  ['#dateTime -13798000000-01-01T00:00:01Z'],
  ['#dateTime -0447-01-01T00:00:00Z'],
  ['#dateTime 2000-01-01T00:30:00+01:00'],
  ['#dateTime 2000-01-01T00:00:00', '#dateTimeStamp 2000-01-01T01:00:00+01:00'],
  ['#dateTime 2000-01-01T00:00:00.00000001'],
  ['#date 1999-01-01'],
  ['#date 1000000-01-01'],
  ['#gYearMonth 1950-06'],
  ['#gYear -0447'],
  ['#gYear 1950', '#gYear 1950Z'],
  ['#gYear 10000'],
  ['#gMonthDay --02-29'],
  ['#gMonth --02'],
  ['#gDay ---01'],
  ['#time 09:00:00'],
  ['#duration -P1M'],
  ['#duration P40D', '#dayTimeDuration PT960H'],
  ['#duration P1M'],
  ['#boolean false', '#boolean 0'],
  ['#boolean true'],
  ['"a'],
  ['@de a'],
  ['@en a'],
  ['"b'],
  ['@de \uFFFD'],
  ['"😀'],
  ['^urn:type a'],
  ['#integer b'],
  ['(_a <urn:p "z'],
  ['(<urn:a <urn:p #integer 9', '(<urn:a <urn:p #decimal 9.0'],
  ['(<urn:a <urn:p #integer 10'],
];

const PLACED = ASCENDING.flatMap((codes, place) =>
  codes.map((code) => ({ value: code && valueOf(code), place })),
);
const PAIRS = PLACED.flatMap((a) => PLACED.map((b) => [a, b]));

it('puts every pair of values in the order of one ascending list', () => {
  for (const [a, b] of PAIRS) {
    const order = Math.sign(compareValues(a.value, b.value)) + 0;
    expect(order, `${a.value?.term} and ${b.value?.term}`).toBe(Math.sign(a.place - b.place));
  }
});

it('agrees with < wherever that is true', () => {
  const below = PAIRS.filter(([a, b]) => a.value && b.value && compare(a.value, b.value) < 0);
  expect(below.length).toBeGreaterThan(100);
  expect(below.filter(([a, b]) => a.place >= b.place)).toEqual([]);
});
