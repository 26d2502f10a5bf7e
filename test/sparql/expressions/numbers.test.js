import Big from 'big.js';
import { expect, it } from 'vitest';
import { MAX_DIGITS } from '../../../src/sparql/expressions/xsd/decimal.js';
import { Random } from '../../model/random.js';
import { behaves, evaluate, overLimit, table } from './evaluate.js';

behaves(
  'integers and decimals are exact',
  table`
  9007199254740991 + 2 => 9007199254740993
  9007199254740993 - 9007199254740992 => 1
  4294967297 * 4294967297 => 18446744082299486209
  0.1 + 0.2 => 0.3
  1.50 * 2 => "3"^^xsd:decimal
  0 * -1 => 0
  "+07"^^xsd:short + "1"^^xsd:byte => 8
  "300"^^xsd:byte + 1 => error
  "1" + 1 => error
  -(.50) => -0.5
  +("01"^^xsd:int) => 1
`,
);

behaves(
  'a quotient keeps 18 places and 18 significant digits',
  table`
  6 / 3 => "2"^^xsd:decimal
  0 / 3 => "0"^^xsd:decimal
  -2 / 3 => -0.666666666666666666
  100 / 3 => 33.333333333333333333
  1 / 30000000000000000000000 => 0.0000000000000000000000333333333333333333
  1.0000000000000000000000001 / 1 => 1.0000000000000000000000001
  1 / 0 => error
  1.5 / 0.0 => error
`,
);

behaves(
  'floating-point numbers are promoted, and written as XPath writes them',
  table`
  1 + 2e0 => "3"^^xsd:double
  0.1e0 + 0.2 => "0.30000000000000004"^^xsd:double
  "0.1"^^xsd:float + 0.2 => "0.3"^^xsd:float
  "0.1"^^xsd:float + 0e0 => "0.10000000149011612"^^xsd:double
  "3e38"^^xsd:float * 2 => "INF"^^xsd:float
  1000e0 * 1000 => 1.0E6
  1.5e0 / 10000000 => 1.5E-7
  -1 / 0e0 => "-INF"^^xsd:double
  1e0 / (-(0)) => "INF"^^xsd:double
  1e0 / -0.0 => "INF"^^xsd:double
  0 / 0e0 => "NaN"^^xsd:double
  -(0e0) => "-0"^^xsd:double
`,
);

behaves(
  'rounding keeps the type',
  table`
  ABS(-1.5) => 1.5
  ABS(-9007199254740993) => 9007199254740993
  CEIL(-1.6) => "-1"^^xsd:decimal
  CEIL(-0.5) => "0"^^xsd:decimal
  FLOOR(-1.6) => "-2"^^xsd:decimal
  ROUND(2.5) => "3"^^xsd:decimal
  ROUND(-2.5) => "-2"^^xsd:decimal
  ROUND(0.49999999999999999999) => "0"^^xsd:decimal
  ROUND(-0.4e0) => "-0"^^xsd:double
  FLOOR("2.5"^^xsd:float) => "2"^^xsd:float
  ROUND("1") => error
`,
);

it('calculates with long decimals as big.js does', () => {
  const random = new Random(1);
  const digits = () => random.some(25, () => random.below(10)).join('');
  const decimal = () => `${random.pick(['', '-'])}${digits()}.${digits()}${1 + random.below(9)}`;
  for (let round = 0; round < 500; round++) {
    const [a, b] = [decimal(), decimal()];
    const result = (text) => evaluate(text, { a: `#decimal ${a}`, b: `#decimal ${b}` }).text;
    expect(result('?a + ?b')).toBe(Big(a).plus(b).toFixed());
    expect(result('?a - ?b')).toBe(Big(a).minus(b).toFixed());
    expect(result('?a * ?b')).toBe(Big(a).times(b).toFixed());
    expect(result('?a * ?b / ?b')).toBe(Big(a).toFixed());
    expect(result('?a < ?b')).toBe(String(Big(a).lt(b)));
  }
});

it('refuses to calculate past the digit limit, but still compares', () => {
  const longest = { n: `#integer ${'9'.repeat(MAX_DIGITS)}` };
  expect(evaluate('?n - 1', longest).text).toHaveLength(MAX_DIGITS);
  expect(() => evaluate('?n + 1', longest)).toThrow(overLimit);
  expect(() => evaluate('?n * ?n', { n: `#decimal 0.${'0'.repeat(MAX_DIGITS - 1)}1` })).toThrow(overLimit);

  const huge = { a: `#integer ${'9'.repeat(1e5)}`, b: `#integer ${'9'.repeat(1e5 - 1)}8` };
  expect(() => evaluate('?a * 1', huge)).toThrow(overLimit);
  expect(evaluate('?a > ?b', huge).text).toBe('true');
});
