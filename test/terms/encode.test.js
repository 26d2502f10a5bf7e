import fc from 'fast-check';
import { expect, it } from 'vitest';
import { decodeTerm } from '../../src/terms/objects/decode.js';
import { encodeIfStorable, encodeTerm } from '../../src/terms/objects/encode.js';
import {
  blankNode,
  defaultGraph,
  factory,
  literal,
  namedNode,
  quad,
  variable,
} from '../../src/terms/objects/factory.js';
import { MAX_TERM_LENGTH, MAX_TRIPLE_DEPTH } from '../../src/terms/grammar.js';
import { rdf, xsd } from '../../src/terms/objects/vocabulary.js';
import { anyObject } from './random-terms.js';

const a = namedNode('urn:a');
const failure = (code) => expect.objectContaining({ code });

it('gives back the term that it encoded', () => {
  fc.assert(
    fc.property(anyObject, (term) => {
      expect(decodeTerm(encodeTerm(term, 'object')).equals(term)).toBe(true);
    }),
    { seed: 1, numRuns: 300 },
  );
  expect(decodeTerm(encodeTerm(defaultGraph(), 'graph')).termType).toBe('DefaultGraph');
});

it.each([
  ['<HTTP://e/./%7e', namedNode('HTTP://e/./%7e')],
  ['_b', blankNode('b')],
  ['"x', literal('x', xsd.string)],
  ['@en-gb x', factory.literal('x', 'EN-GB')],
  ['@ar--rtl x', literal('x', { language: 'ar', direction: 'rtl' })],
  ['#short 07', literal('07', xsd.short)],
  ['^urn:a x y', literal('x y', a)],
  ['(<urn:a <urn:a "x y', quad(a, a, literal('x y'))],
  ['#integer 7', 7],
])('stores the code %s', (code, value) => {
  expect(encodeTerm(value, 'object')).toBe(code);
});

it.each([
  ['a variable', variable('x'), 'object'],
  ['a literal subject', literal('x'), 'subject'],
  ['a triple term as subject', quad(a, a, a), 'subject'],
  ['a blank predicate', blankNode('b'), 'predicate'],
  ['the default graph as object', defaultGraph(), 'object'],
  ['a relative IRI', namedNode('a/b'), 'object'],
  ['an IRI with a space', namedNode('urn:a b'), 'object'],
  ['an IRI with ">"', namedNode('urn:a>b'), 'object'],
  ['an IRI with a lone surrogate', namedNode('urn:\ud800'), 'object'],
  ['a literal with a lone surrogate', literal('\udc00'), 'object'],
  ['a label with a space', blankNode('a b'), 'object'],
  ['a label that ends in a dot', blankNode('a.'), 'object'],
  ['a malformed language tag', literal('x', 'en_GB'), 'object'],
  ['an unknown direction', literal('x', { language: 'en', direction: 'up' }), 'object'],
  ['a language string without a tag', literal('x', rdf.langString), 'object'],
  ['a relative datatype', literal('x', namedNode('type')), 'object'],
  ['a literal whose value is a number', literal(7), 'object'],
  ['a triple term with a graph', quad(a, a, a, a), 'object'],
  ['a triple term with a literal subject', quad(literal('x'), a, a), 'object'],
  ['null', null, 'object'],
])('refuses %s', (_, term, position) => {
  expect(() => encodeTerm(term, position)).toThrow(failure('INVALID_TERM'));
  expect(encodeIfStorable(term, position)).toBeUndefined();
});

it('points from a string subject to namedNode', () => {
  expect(() => encodeTerm('urn:a', 'subject')).toThrow(/namedNode/);
});

it('limits the length of a term and the depth of triple terms', () => {
  const nested = (depth) => (depth === 0 ? a : quad(a, a, nested(depth - 1)));
  expect(decodeTerm(encodeTerm(nested(MAX_TRIPLE_DEPTH), 'object')).equals(nested(MAX_TRIPLE_DEPTH))).toBe(
    true,
  );
  expect(() => encodeTerm(nested(MAX_TRIPLE_DEPTH + 1), 'object')).toThrow(failure('LIMIT'));
  expect(() => encodeTerm('x'.repeat(MAX_TERM_LENGTH + 1), 'object')).toThrow(failure('LIMIT'));
});
