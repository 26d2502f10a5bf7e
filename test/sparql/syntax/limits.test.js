import { expect, it } from 'vitest';
import { bindVariables } from '../../../src/sparql/bind.js';
import {
  MAX_DEPTH,
  MAX_NESTING,
  MAX_REQUEST_LENGTH,
  MAX_UPDATE_STEPS,
  MAX_VARIABLES,
} from '../../../src/sparql/syntax/checks/limits.js';
import { mentioned } from '../../../src/sparql/variables.js';
import { failureOf, parse } from './algebra.js';

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at)).join(' ');
const nest = (count, open, inner, close) => open.repeat(count) + inner + close.repeat(count);

it.each([
  ['groups', MAX_NESTING, (n) => nest(n, '{', '?s ?p ?o', '}')],
  ['calls', MAX_NESTING, (n) => `FILTER ${nest(n, 'STR(', '?s', ')')}`],
  ['negations', MAX_NESTING, (n) => `FILTER(${'!'.repeat(n)}?s)`],
  ['EXISTS', MAX_NESTING, (n) => nest(n, 'FILTER EXISTS {', '?s ?p ?o', '}')],
  ['property lists', MAX_NESTING, (n) => `?s ?p ${nest(n, '[ :p ', '1', ']')}`],
  ['triple terms', MAX_NESTING, (n) => `?r ?p ${nest(n, '<<( ?s ?p ', '1', ')>> ')}`],
  ['triples', MAX_DEPTH, (n) => '?s ?p ?o .'.repeat(n)],
  ['OPTIONAL', MAX_DEPTH / 2, (n) => 'OPTIONAL { ?s ?p ?o }'.repeat(n)],
  ['BIND', MAX_DEPTH, (n) => times(n, (at) => `BIND(?s AS ?v${at})`)],
  ['sums', MAX_DEPTH / 2, (n) => `FILTER(?s${' + 1'.repeat(n)})`],
  ['path steps', MAX_DEPTH, (n) => `?s (:p${'/:p'.repeat(n - 1)})* ?o`],
])('takes %s up to the limit, and no further', (_, limit, make) => {
  const query = parse(`ASK { ${make(limit - 2)} }`);
  expect(mentioned(query.where)).toContain('?s');
  expect(mentioned(bindVariables(query, new Map([['?s', '<ex:s']])).where)).not.toContain('?s');
  expect(failureOf(() => parse(`ASK { ${make(limit + 1)} }`)).code).toBe('LIMIT');
  expect(failureOf(() => parse(`ASK { ${make(4 * MAX_DEPTH)} }`)).code).toBe('LIMIT');
});

it.each([
  ['chains inside chains', () => `ASK ${nest(10, '{', '', `${'MINUS {}'.repeat(MAX_DEPTH / 4)}}`)}`],
  ['characters', () => ' '.repeat(MAX_REQUEST_LENGTH + 1)],
  ['variables', () => `SELECT ${times(MAX_VARIABLES + 1, (at) => `?v${at}`)} {}`],
  ['operations', () => 'CLEAR ALL;'.repeat(MAX_UPDATE_STEPS + 1)],
  [
    'uses of a long prefix',
    () => `PREFIX p: <ex:${'x'.repeat(2 ** 21)}> DESCRIBE ${times(40, (at) => `p:${at}`)}`,
  ],
  [
    'uses of a long base',
    () => `BASE <ex://h/${'x'.repeat(2 ** 21)}> DESCRIBE ${times(40, (at) => `</${at}>`)}`,
  ],
  ['path steps in an update', () => `INSERT {} WHERE { ?s (:p${'/:p'.repeat(MAX_DEPTH)})* ?o }`],
])('refuses too many %s', (_, make) => {
  expect(failureOf(() => parse(make())).code).toBe('LIMIT');
});

it('takes more triples as data than a call takes arguments', () => {
  expect(parse(`INSERT DATA { :s :p ${'1,'.repeat(150_000)}1 }`).steps[0].insert).toHaveLength(150_001);
});

it('takes long flat lists: rows, alternatives, unions', () => {
  const count = 5 * MAX_DEPTH;
  expect(parse(`ASK { VALUES ?a { ${'1 '.repeat(count)} } }`).where.rows).toHaveLength(count);
  expect(parse(`ASK { FILTER(${'?a || '.repeat(count)}?a) }`).where.condition.args).toHaveLength(count + 1);
  expect(parse(`ASK { ${'{} UNION '.repeat(count)}{} }`).where.inputs).toHaveLength(count + 1);
});

it('takes a literal of many megabytes', () => {
  const text = 'x'.repeat(2 ** 23);
  expect(parse(`ASK { ?s ?p """${text}""" }`).where.terms[2]).toHaveLength(text.length + 1);
});
