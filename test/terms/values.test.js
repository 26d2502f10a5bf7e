import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { literal, namedNode } from '../../src/terms/objects/factory.js';
import { instantOfTerm } from '../../src/terms/instant.js';
import { fromTerm, toTerm } from '../../src/terms/objects/native.js';
import { compareNumerics, numericOfTerm } from '../../src/terms/numeric.js';
import { xsd } from '../../src/terms/objects/vocabulary.js';

const INVALID = expect.objectContaining({ code: 'INVALID_TERM' });

describe('native values', () => {
  it('come back from their literals', () => {
    const values = fc.oneof(
      fc.string(),
      fc.boolean(),
      fc.double().filter((number) => !Object.is(number, -0)),
      fc.maxSafeInteger(),
      fc.bigInt({ min: 2n ** 53n, max: 2n ** 90n }),
      fc.date({ noInvalidDate: true }),
    );
    fc.assert(
      fc.property(values, (value) => {
        expect(fromTerm(toTerm(value))).toEqual(value);
      }),
      { seed: 3, numRuns: 500 },
    );
  });

  it.each([
    [7, '7', 'integer'],
    [0.5, '0.5', 'double'],
    [-Infinity, '-INF', 'double'],
    [false, 'false', 'boolean'],
    [new Date('-000001-01-01T00:00:00Z'), '-0001-01-01T00:00:00.000Z', 'dateTime'],
    [new Date('+012345-01-01T00:00:00Z'), '12345-01-01T00:00:00.000Z', 'dateTime'],
  ])('are written as XSD has them: %s', (value, text, type) => {
    expect(toTerm(value)).toEqual(literal(text, xsd(type)));
  });

  it('are refused where there is no literal or no value', () => {
    for (const value of [undefined, {}, new Date(NaN)]) expect(() => toTerm(value)).toThrow(INVALID);
    for (const term of [
      namedNode('urn:a'),
      'text',
      literal('yes', xsd.boolean),
      literal('1.5', xsd.integer),
    ]) {
      expect(() => fromTerm(term)).toThrow(INVALID);
    }
  });
});

describe('numbers', () => {
  it.each([
    ['#byte -128', -128],
    ['#byte 128', undefined],
    ['#long 9223372036854775807', 2 ** 63],
    ['#long 9223372036854775808', undefined],
    ['#unsignedLong 18446744073709551616', undefined],
    ['#positiveInteger 0', undefined],
    ['#integer 0x10', undefined],
    ['#integer ', undefined],
    ['#decimal 1e3', undefined],
    ['#float 0.1', Math.fround(0.1)],
    ['#double +INF', Infinity],
    ['#double Infinity', undefined],
  ])('reads %s as %s', (code, value) => {
    expect(numericOfTerm(code)?.approximate).toBe(value);
  });

  it.each([
    ['#integer 9007199254740993', '#integer 9007199254740992', 1],
    ['#decimal -0.10000000000000000001', '#decimal -.1', -1],
    ['#decimal +07.50', '#decimal 7.5', 0],
    ['#integer -0', '#decimal 0.0', 0],
    ['#integer 9007199254740993', '#double 9007199254740992', 0],
    ['#double INF', '#double INF', 0],
    ['#double NaN', '#double NaN', NaN],
  ])('compares %s with %s', (a, b, sign) => {
    expect(Math.sign(compareNumerics(numericOfTerm(a), numericOfTerm(b)))).toBe(sign);
  });
});

describe('dates', () => {
  it.each([
    ['#date 2024-02-29', '2024-02-29T00:00Z'],
    ['#date 0001-01-01+14:00', '0000-12-31T10:00Z'],
    ['#dateTime 2024-12-31T24:00:00', '2025-01-01T00:00Z'],
    ['#dateTime 2024-12-31T23:59:59.9999999', '2024-12-31T23:59:59.999Z'],
    ['#dateTime 2024-12-31T23:59:59.05+01:00', '2024-12-31T22:59:59.050Z'],
    ['#dateTimeStamp 2024-01-01T00:00:01.001-00:30', '2024-01-01T00:30:01.001Z'],
  ])('reads %s as %s', (code, instant) => {
    expect(instantOfTerm(code)).toBe(Date.parse(instant));
  });

  it.each([
    '#date 2023-02-29',
    '#date 2024-13-01',
    '#date 2024-01-01T00:00:00',
    '#date 999999-01-01',
    '#dateTime 2024-01-01',
    '#dateTime 2024-01-01T24:00:01',
    '#dateTime 2024-01-01T24:00:00.0001',
    '#dateTime 2024-01-01T00:00:60',
    '#dateTime 2024-01-01T00:00:00+14:01',
    '#dateTime 275760-09-13T00:00:01Z',
    '#dateTimeStamp 2024-01-01T00:00:00',
  ])('gives %s no value', (code) => {
    expect(instantOfTerm(code)).toBeUndefined();
  });
});
