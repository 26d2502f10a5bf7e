import { namespace, rdf, xsd } from 'sixfold';
import { createSerializer } from 'sixfold/formats';
import { expect, it } from 'vitest';
import { errorCodeOf, ex, openTestStore } from '../open-test-store.js';

it('gives an IRI for any property, also those that every function has', () => {
  for (const name of ['title', 'name', 'length', 'prototype', 'arguments', 'Person'])
    expect(ex[name]).toEqual(ex(name));
  expect([xsd.gMonth.value, rdf.type === rdf.type]).toEqual([
    'http://www.w3.org/2001/XMLSchema#gMonth',
    true,
  ]);
});

it('is still a function, and no thenable', async () => {
  expect([ex.call(null, 'a'), ex.apply(null, ['a']), ex.bind(null)('a'), ...['a'].map(ex)]).toEqual(
    Array(4).fill(ex.a),
  );
  expect([await ex, await Promise.resolve(rdf)]).toEqual([ex, rdf]);
  expect([ex.then, typeof String(ex), ex instanceof Function]).toEqual([undefined, 'string', true]);
});

it('removes only the quads of the IRI that is named', async () => {
  const store = await openTestStore();
  for (const subject of [ex('a'), ex('b')]) await store.insert(subject, ex.p, 1);
  expect(await errorCodeOf(store.removeMatching(ex))).toBe('INVALID_TERM');
  expect([await store.removeMatching(ex.a), await store.count(ex('b'))]).toEqual([1, 1]);
});

it('stands for its IRI in prefixes', async () => {
  const store = await openTestStore();
  const prefixes = { ex, other: namespace('urn:other:'), plain: 'urn:plain:' };
  await store.update('INSERT DATA { ex:a other:b plain:c }', { prefixes });
  expect(await store.ask('ASK { <http://e/a> <urn:other:b> plain:c }', { prefixes })).toBe(true);
  const written = createSerializer({ format: 'turtle', prefixes }).stringify(
    await store.quadsMatching().toArray(),
  );
  for (const text of [written, await store.dumpToString({ format: 'turtle', prefixes })])
    expect(text).toMatch(/ex:a\s+other:b\s+plain:c/);
});
