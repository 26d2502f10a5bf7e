import { expect, it } from 'vitest';
import { parseRequest } from '../../../src/sparql/syntax/parse.js';
import { Random } from '../../model/random.js';
import { CORPUS } from './corpus.js';
import { DEPARTURES } from './departures.js';
import { mutant } from './mutations.js';
import { compareWithTraqula } from './oracle.js';

const MUTANTS = 4000;

const compare = (request) => compareWithTraqula(parseRequest, request);

it('takes each request of the corpus, as Traqula does', () => {
  for (const request of CORPUS) expect(compare(request), request.text).toEqual({ accepted: true });
});

it('takes and refuses the same mutants as Traqula, but for its known departures', () => {
  const random = new Random(1);
  const outcomes = Array.from({ length: MUTANTS }, () => compare(mutant(random, CORPUS)));
  expect(outcomes.flatMap(({ problem }) => problem ?? [])).toEqual([]);
  const share = outcomes.filter(({ accepted }) => accepted).length / MUTANTS;
  expect(share).toBeGreaterThan(0.1);
  expect(share).toBeLessThan(0.9);
});

it.each(DEPARTURES.map(({ name, example }) => [name, example]))('differs where Traqula %s', (name, text) => {
  expect(compare({ text }).departure).toBe(name);
});

it('does not explain away a wrong answer', () => {
  const refusing = (message) => () => {
    throw Object.assign(new Error(message), { code: 'SYNTAX' });
  };
  const text = 'SELECT ?s (1 AS ?n) { ?s ?p ?o } GROUP BY ?s';
  for (const message of [
    '?n is already in scope',
    '?s must be in GROUP BY',
    'SELECT * cannot go with GROUP BY',
  ])
    expect(compareWithTraqula(refusing(message), { text }).problem).toContain('Only Traqula accepts');
  expect(compareWithTraqula(() => ({}), { text: 'SELECT ?a ?a { ?s }' }).problem).toContain(
    'Only Traqula refuses',
  );
});
