import fc from 'fast-check';
import { expect, it } from 'vitest';
import { quadLists } from '../terms/random-terms.js';
import { read, readWithN3, rowOf, write } from './documents.js';

const INVALID = expect.objectContaining({ code: 'INVALID_ARGUMENT' });

const settings = fc.record({
  baseIri: fc.constantFrom(undefined, 'http://e/', 'http://e/a/b?q#f', 'http://e', 'urn:x:a'),
  prefixes: fc.dictionary(
    fc.constantFrom('', 'a', 'base', 'PREFIX', 'graph', 'true', 'e.x', 'é'),
    fc.constantFrom('http://e/', 'http://e/a', 'urn:x:', 'http://www.w3.org/2001/XMLSchema#'),
    { maxKeys: 3 },
  ),
});

it.each([
  ['ntriples', 'N-Triples', false],
  ['nquads', 'N-Quads', true],
  ['turtle', 'Turtle', false],
  ['trig', 'TriG', true],
])('writes %s that Sixfold and n3 read back', async (format, n3Format, graphs) => {
  await fc.assert(
    fc.asyncProperty(quadLists({ graphs }), settings, async (quads, options) => {
      const rows = quads.map(rowOf);
      const text = write(rows, { format, ...options });
      expect(await read(text, { format })).toEqual(rows);
      expect(readWithN3(text, n3Format)).toEqual(rows);
    }),
    { seed: 4 },
  );
});

it('writes canonical N-Quads', () => {
  expect(write([['_s', '<urn:p', '"é\t\0\x7f"\\\'', '<urn:g']], { format: 'nquads' })).toBe(
    String.raw`_:s <urn:p> "é\t\u0000\u007F\"\\'" <urn:g> .` + '\n',
  );
});

it('shares subjects, predicates and graphs in TriG, also across batches', () => {
  const [s, p, q, g] = ['s', 'p', 'q', 'g'].map((name) => `<http://e/${name}`);
  const rows = [
    [s, '<http://www.w3.org/1999/02/22-rdf-syntax-ns#type', '<http://e/9', ''],
    [s, p, '#integer 07', g],
    [s, p, '#boolean true', g],
    [s, q, '<http://e/x.', g],
  ];
  expect(write(rows, { format: 'trig', prefixes: { '': 'http://e/' } })).toBe(
    '@prefix : <http://e/> .\n\n:s a :9 .\n\n:g {\n  :s :p 07, true ;\n    :q <http://e/x.> .\n}\n',
  );
});

it.each(['nquads', 'trig'])('reads back from %s a label with a run of dots', async (format) => {
  const rows = [['_a..b', '<urn:p', '_c..d', '_e..f']];
  expect(await read(write(rows, { format }), { format })).toEqual(rows);
});

it.each(['ntriples', 'turtle'])('refuses a named graph in %s', (format) => {
  expect(() => write([['<urn:s', '<urn:p', '"x', '<urn:g']], { format })).toThrow(INVALID);
});

it.each([
  { format: undefined },
  { baseIri: 'http://e/a>b' },
  { prefixes: { 'a b': 'urn:' } },
  { prefixes: { _: 'urn:' } },
  { prefixes: { a: 'relative' } },
])('refuses the option %o', (options) => {
  expect(() => write([], { format: 'turtle', ...options })).toThrow(INVALID);
});
