import { DataFactory as n3, Parser } from 'n3';
import { xsd } from 'sixfold';
import { dataFactory } from 'sixfold/rdfjs';
import { expect, test } from 'vitest';
import { errorCodeOf, ex, show, showAll } from '../open-test-store.js';

const { blankNode, defaultGraph, fromQuad, fromTerm, literal, namedNode, quad, variable } = dataFactory;

const termsBy = (f) => [
  f.namedNode('http://e/a'),
  f.blankNode('a'),
  f.variable('a'),
  f.defaultGraph(),
  f.literal('a'),
  f.literal('a', 'EN-gb'),
  f.literal('a', { language: 'ar', direction: 'rtl' }),
  f.literal('1', xsd.integer),
  f.quad(
    ex.s,
    ex.p,
    f.quad(f.blankNode('b'), ex.p, f.literal('a', { language: 'en', direction: 'ltr' })),
    ex.g,
  ),
];

test("its unbound methods make the terms that N3.js's do", () => {
  const own = termsBy({ blankNode, defaultGraph, literal, namedNode, quad, variable });
  expect(own.map(show)).toEqual(termsBy(n3).map(show));
  expect(blankNode().equals(blankNode())).toBe(false);
});

test('fromTerm copies any term, also one that is plain data', () => {
  for (const term of [...termsBy(n3), ...structuredClone(termsBy(dataFactory))]) {
    const copy = fromTerm(term);
    expect(copy).not.toBe(term);
    expect(show(copy)).toBe(show(term));
    expect(copy.equals(term)).toBe(true);
  }
});

test('fromQuad takes a quad without a term type or a graph', () => {
  expect(fromQuad({ subject: ex.s, predicate: ex.p, object: ex.o }).equals(quad(ex.s, ex.p, ex.o))).toBe(
    true,
  );
});

test('what is no term is refused', async () => {
  expect(await errorCodeOf(() => fromTerm('http://e/a'))).toBe('INVALID_TERM');
  expect(await errorCodeOf(() => fromQuad(ex.a))).toBe('INVALID_TERM');
});

test("it serves N3.js's parser", () => {
  const text = 'PREFIX : <http://e/> :g { :a :p 1, "x"@en--ltr, <<( :a :p "y"@de )>> }';
  expect(showAll(new Parser({ factory: dataFactory }).parse(text))).toEqual(
    showAll(new Parser().parse(text)),
  );
});
