import { isomorphic } from 'rdf-isomorphic';
import { expect } from 'vitest';
import { show } from '../open-test-store.js';

const sketch = (triples) => triples.map((triple) => show(triple).replace(/BlankNode"[^"]*"/g, '[]')).sort();

export function expectSameGraph(actual, expected) {
  expect(sketch(actual)).toEqual(sketch(expected));
  expect(isomorphic(actual, expected)).toBe(true);
}
