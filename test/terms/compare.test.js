import fc from 'fast-check';
import { expect, it } from 'vitest';
import { compareTerms } from '../../src/terms/objects/compare.js';
import { decodeTerm } from '../../src/terms/objects/decode.js';
import { encodeTerm } from '../../src/terms/objects/encode.js';
import {
  blankNode,
  defaultGraph,
  literal,
  namedNode,
  quad,
  variable,
} from '../../src/terms/objects/factory.js';
import { hashTerm, hashText } from '../../src/terms/hash.js';
import { atoms, constituents } from '../../src/terms/objects/walk.js';
import { anyObject } from './random-terms.js';

const [a, b] = [namedNode('urn:a'), namedNode('urn:b')];

const ASCENDING = [
  defaultGraph(),
  a,
  b,
  literal('z', { language: 'en', direction: 'ltr' }),
  literal('a', { language: 'en', direction: 'rtl' }),
  literal('z', 'de'),
  literal('a', 'en'),
  literal('\uFFFD'),
  literal('😀'),
  literal('a', a),
  blankNode('a'),
  quad(a, a, b),
  quad(a, b, a),
  variable('a'),
];

it('orders by kind, then by datatype, language, direction and code point', () => {
  ASCENDING.forEach((x, i) => {
    expect(ASCENDING.map((y) => compareTerms(x, y))).toEqual(ASCENDING.map((_, j) => Math.sign(i - j)));
  });
});

it('compares and hashes equal terms alike, whichever factory made them', () => {
  fc.assert(
    fc.property(anyObject, (term) => {
      const own = decodeTerm(encodeTerm(term, 'object'));
      expect([compareTerms(own, term), hashTerm(own)]).toEqual([0, hashTerm(term)]);
    }),
    { seed: 2 },
  );
  expect(new Set(ASCENDING.map(hashTerm)).size).toBe(ASCENDING.length);
});

it('hashes text by FNV-1a, which stored keys depend on', () => {
  expect(['', 'a', 'foobar'].map((text) => hashText(text))).toEqual([0x811c9dc5, 0xe40c292c, 0xbf9cf968]);
});

it('walks nested triple terms from left to right', () => {
  const inner = quad(b, b, literal('x'));
  const outer = quad(a, a, inner);
  expect(constituents(outer)).toEqual([outer, a, a, inner, b, b, literal('x')]);
  expect(atoms(outer)).toEqual([a, a, b, b, literal('x')]);
});

it.each([undefined, null, 'urn:a', {}])('refuses %o, which is no term', (value) => {
  const uses = [(x) => compareTerms(a, x), (x) => compareTerms(x, a), hashTerm, constituents, atoms];
  for (const use of uses) expect(() => use(value)).toThrow(expect.objectContaining({ code: 'INVALID_TERM' }));
});
