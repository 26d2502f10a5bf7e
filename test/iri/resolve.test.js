import fc from 'fast-check';
import { expect, it } from 'vitest';
import { joinIri, splitIri } from '../../src/iri/components.js';
import { relativizer } from '../../src/iri/relativize.js';
import { resolveUnchecked } from '../../src/iri/resolve.js';

const tails = fc.string({ unit: fc.constantFrom(...'ab./:?#\n', '..', '//'), maxLength: 6 });

it.each([
  ['g:h', 'g:h'],
  ['g', 'http://a/b/c/g'],
  ['//g', 'http://g'],
  ['?y', 'http://a/b/c/d;p?y'],
  ['#s', 'http://a/b/c/d;p?q#s'],
  ['', 'http://a/b/c/d;p?q'],
  ['.', 'http://a/b/c/'],
  ['../..', 'http://a/'],
  ['../../../g', 'http://a/g'],
  ['/./g', 'http://a/g'],
  ['..g', 'http://a/b/c/..g'],
  ['./g/.', 'http://a/b/c/g/'],
  ['g;x=1/../y', 'http://a/b/c/y'],
  ['g?y/../x', 'http://a/b/c/g?y/../x'],
  ['g#s/../x', 'http://a/b/c/g#s/../x'],
])('resolves %j as RFC 3986 does', (reference, expected) => {
  expect(resolveUnchecked(reference, 'http://a/b/c/d;p?q')).toBe(expected);
});

it('normalises nothing but dot segments', () => {
  expect(resolveUnchecked('%7e//é?#', 'HTTP://E:80#old')).toBe('HTTP://E:80/%7e//é?#');
});

it('joins the parts of any string back together', () => {
  fc.assert(
    fc.property(tails, (text) => {
      expect(joinIri(splitIri(text))).toBe(text);
    }),
    { seed: 1, numRuns: 300 },
  );
});

it.each([
  ['http://e/a/b#x', '#x'],
  ['http://e/a/c/d', 'c/d'],
  ['http://e/a/', './'],
  ['http://e/a/c:d', './c:d'],
  ['http://e/a/../c', 'http://e/a/../c'],
  ['http://e/other', 'http://e/other'],
])('shortens %s to %s', (iri, expected) => {
  expect(relativizer('http://e/a/b')(iri)).toBe(expected);
});

it('shortens only to references that resolve back', () => {
  fc.assert(
    fc.property(
      fc.constantFrom('http://e', 'http://e/a/', 'urn:a'),
      tails,
      tails,
      (start, baseTail, tail) => {
        const [base, iri] = [start + baseTail, start + tail];
        const reference = relativizer(base)(iri);
        expect(reference === iri ? iri : resolveUnchecked(reference, base)).toBe(iri);
      },
    ),
    { seed: 2, numRuns: 300 },
  );
});
