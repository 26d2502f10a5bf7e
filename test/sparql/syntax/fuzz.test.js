import { expect, it } from 'vitest';
import { SixfoldError } from '../../../src/errors/error.js';
import { parseRequest } from '../../../src/sparql/syntax/parse.js';
import { Random } from '../../model/random.js';
import { CORPUS } from './corpus.js';
import { mutant, tokensOf } from './mutations.js';

const ROUNDS = 4000;

const TOKENS = [...new Set(CORPUS.flatMap(({ text }) => tokensOf(text)))];
const FRAGMENTS = [
  ...'<>"\'\\{}[]()|^$*+?.,;:#@%&=/_-~!a1e \n\r\t\0é·😀\ud800\uffff',
  ...[
    '\\u',
    '\\u0041',
    '\\uD800',
    '\\U0011FFFF',
    '%4',
    '"""',
    "'''",
    '--',
    '\r\n',
    '__proto__',
    'constructor:',
  ],
];
const STARTS = ['', 'ASK {', 'SELECT (', 'ASK { ?s ?p ', 'ASK { FILTER(', 'INSERT DATA {', 'CONSTRUCT {'];

const soup = (random, pieces, separator) =>
  `PREFIX : <ex:> ${random.pick(STARTS)}${random.some(6, () => random.pick(pieces)).join(separator)} }`;

function damaged(random) {
  const { text } = random.pick(CORPUS);
  const at = random.below(text.length + 1);
  const rest = random.chance(20) ? '' : text.slice(at + random.below(3));
  return text.slice(0, at) + random.some(2, () => random.pick(FRAGMENTS)).join('') + rest;
}

it.each([
  ['random characters', (random) => soup(random, FRAGMENTS, '')],
  ['random tokens', (random) => soup(random, TOKENS, random.pick(['', ' ', '\n']))],
  ['requests with edited characters', damaged],
  ['requests with edited tokens', (random) => mutant(random, CORPUS).text],
])('gives %s an algebra, or an error with a position in the text', (_, make) => {
  const random = new Random(1);
  let accepted = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const text = make(random);
    let request;
    try {
      request = parseRequest(text, { baseIri: 'http://e/' });
    } catch (error) {
      const line = text.split(/\r\n?|\n/)[error.line - 1];
      const isInText = line !== undefined && error.column >= 1 && error.column <= line.length + 1;
      expect(
        error instanceof SixfoldError && error.code === 'SYNTAX' && isInText,
        `${error} in ${text}`,
      ).toBe(true);
      continue;
    }
    expect(request.steps ?? request.where, text).toBeDefined();
    accepted++;
  }
  expect(accepted).toBeGreaterThan(0);
  expect(accepted).toBeLessThan(ROUNDS);
});
