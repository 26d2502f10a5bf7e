import fc from 'fast-check';
import { expect, it } from 'vitest';
import { joinIri, splitIri } from '../../src/iri/components.js';
import { relativizer } from '../../src/iri/relativize.js';
import { resolveUnchecked } from '../../src/iri/resolve.js';

const tails = fc.string({ unit: fc.constantFrom(...'ab./:?#\n', '..', '//'), maxLength: 6 });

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
