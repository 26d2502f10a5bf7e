import { and, any, hasLanguage, or, range, startsWith } from 'sixfold';
import { expect, it } from 'vitest';
import { ex, times } from '../open-test-store.js';
import { gridQuad, openGrid } from './grid.js';

const INDEXES = {
  '????': 'SPOG',
  'S???': 'SPOG',
  '?P??': 'POSG',
  '??O?': 'OSPG',
  '???G': 'GSPO',
  'SP??': 'SPOG',
  'S?O?': 'OSPG',
  'S??G': 'GSPO',
  '?PO?': 'POSG',
  '?P?G': 'GPOS',
  '??OG': 'GOSP',
  'SPO?': 'SPOG',
  'SP?G': 'GSPO',
  'S?OG': 'GOSP',
  '?POG': 'GPOS',
  SPOG: 'SPOG',
};

it.each(Object.entries(INDEXES))('answers %s with one seek in %s', async (shape, index) => {
  const store = await openGrid(30);
  const { subject, predicate, object, graph } = gridQuad(7);
  const pattern = [subject, predicate, object, graph].map((term, at) => (shape[at] === '?' ? any : term));
  expect(await store.explain(...pattern)).toEqual({ index, seeks: 1, filtered: [] });
});

it('seeks each combination of the listed terms that the store has', async () => {
  const store = await openGrid(100);
  const subjects = [ex('s1'), ex('s2'), ex('s2'), ex('s3'), ex('absent')];
  expect(await store.explain(subjects, or(ex('p1'), ex('p2')))).toEqual({
    index: 'SPOG',
    seeks: 6,
    filtered: [],
  });
  expect(await store.explain(ex('absent'))).toMatchObject({ seeks: 0 });
  expect(await store.explain([])).toMatchObject({ seeks: 0 });
});

it('filters by a list that is longer than what the other positions leave', async () => {
  const store = await openGrid(1000);
  const pattern = [ex('s5'), any, times(500, (n) => n)];
  expect(await store.explain(...pattern)).toEqual({ index: 'SPOG', seeks: 1, filtered: ['object'] });
  expect(await store.count(...pattern)).toBe(1);
});

it('takes a range or a prefix from the ordered index', async () => {
  const store = await openGrid(1000);
  const narrow = and(range({ gte: 10 }), range({ lte: 19 }));
  expect(await store.explain(any, any, narrow)).toMatchObject({
    index: 'OSPG',
    seeks: 10,
    ordered: 'object',
  });
  expect(await store.explain(any, ex('p1'), narrow)).toMatchObject({ index: 'POSG', ordered: 'object' });
  expect(await store.explain(startsWith('http://e/s99'))).toMatchObject({ seeks: 11, ordered: 'subject' });
});

it('filters by a range that is wider than what the other positions leave', async () => {
  const store = await openGrid(1000);
  const plan = await store.explain(ex('s5'), any, range({ gte: 0 }));
  expect(plan).toEqual({ index: 'SPOG', seeks: 1, filtered: ['object'] });
});

it('filters by a matcher without constants, and seeks by the constants of an own matcher', async () => {
  const store = await openGrid(30);
  const own = { matches: () => true, constants: () => [ex('p1'), ex('p2')] };
  expect(await store.explain(any, own, hasLanguage('en'))).toEqual({
    index: 'POSG',
    seeks: 2,
    filtered: ['predicate', 'object'],
  });
});

it('reads a union from an index that ends in the graph', async () => {
  const store = await openGrid(30);
  const plan = await store.unionGraph([ex('g0'), ex('g1')]).explain(any, ex('p1'));
  expect(plan).toEqual({ index: 'POSG', seeks: 1, filtered: ['graph'] });
  expect(await store.graph(ex('g0')).explain(any, ex('p1'))).toMatchObject({ index: 'GPOS', filtered: [] });
});
