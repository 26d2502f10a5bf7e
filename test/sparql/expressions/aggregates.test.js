import { expect, it } from 'vitest';
import { createAccumulator } from '../../../src/sparql/expressions/aggregates.js';
import { add } from '../../../src/sparql/expressions/arithmetic.js';
import { valueOf } from '../../../src/sparql/expressions/value.js';
import { MAX_TERM_LENGTH } from '../../../src/terms/grammar.js';
import { Random } from '../../model/random.js';
import { evaluate, overLimit } from './evaluate.js';

const ERROR = '1/0';

it.each([
  ['sum', [], '0'],
  ['sum', ['9007199254740991', '1', '1'], '9007199254740993'],
  ['sum', ['0.1', '0.2', '1'], '1.3'],
  ['sum', ['1', '0.5e0'], '"1.5"^^xsd:double'],
  ['sum', ['1', '"2"', '3'], ERROR],
  ['sum', [ERROR, '3'], ERROR],
  ['avg', [], '0'],
  ['avg', ['1', '2'], '1.5'],
  ['avg', ['1', ':a'], ERROR],
  ['min', [], ERROR],
  ['min', ['10', '09', '9.5'], '09'],
  ['min', ['1', ':a'], ':a'],
  ['max', ['"b"@en', '"c"', '"a"'], '"c"'],
  ['max', ['1', ERROR, '2'], ERROR],
  ['sample', [], ERROR],
  ['sample', [ERROR, ':a', ERROR], ':a'],
  ['group_concat', [], '""'],
  ['group_concat', ['"a"@en', '""', '"b"@en'], '"a  b"'],
  ['group_concat', [':a', '01'], '"urn:x:a 01"'],
  ['group_concat', ['BNODE()', '"a"'], ERROR],
  ['group_concat', ['"a"', ERROR], ERROR],
])('takes the %s of %j to be %s', (name, inputs, expected) => {
  const accumulator = createAccumulator({ name });
  for (const input of inputs) accumulator.add(evaluate(input));
  expect(accumulator.result()?.term).toBe(evaluate(expected)?.term);
});

it('counts the text that a concatenation holds, and stops it at the longest term', () => {
  const accumulator = createAccumulator({ name: 'group_concat', separator: ', ' });
  const piece = valueOf(`"${'x'.repeat(MAX_TERM_LENGTH / 4)}`);
  for (let count = 0; count < 3; count++) accumulator.add(piece);
  expect(accumulator.bytes).toBeGreaterThan(3 * piece.text.length);
  expect(() => accumulator.add(piece)).toThrow(overLimit);
});

it('sums numbers of any length as adding them in turn does, and knows the nearest double of each', () => {
  const random = new Random(1);
  const digits = (most) => random.some(most, () => random.pick([0, 9, 9, random.below(10)])).join('');
  for (let run = 0; run < 2000; run++) {
    const values = random.some(30, () => {
      const type = random.chance(85) ? 'decimal' : random.pick(['integer', 'integer', 'double']);
      const fraction = type === 'integer' || random.chance(20) ? '' : `.${digits(random.pick([2, 2, 14]))}`;
      const text =
        random.pick(['', '', '-', '+']) + random.below(10) + digits(random.pick([3, 15])) + fraction;
      const value = valueOf(`#${type} ${text}`);
      expect(value.number + 0, text).toBe(Number(text) + 0);
      return value;
    });
    const accumulator = createAccumulator({ name: 'sum' });
    for (const value of values) accumulator.add(value);
    const expected = values.reduce((sum, value) => add(sum, value), evaluate('0'));
    expect(accumulator.result().term).toBe(expected.term);
    expect(expected.number + 0).toBe(Number(expected.text) + 0);
  }
});
