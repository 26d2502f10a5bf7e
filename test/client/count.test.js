import { any, quad, range, toTerm } from 'sixfold';
import { expect, it } from 'vitest';
import { measure, openGrid } from '../dataset/grid.js';
import { eventually, observed } from '../live/observe.js';
import { errorCodeOf, ex, openTestStore, times } from '../open-test-store.js';

const READS = {
  quads: (store) => store.quadsMatching(any, ex.p),
  range: (store) => store.quadsMatching(any, any, range({ lt: 5 })),
  'own matcher': (store) => store.quadsMatching(any, any, ({ value }) => value.length === 1),
  'a union': (store) => store.unionGraph().triplesMatching(any, ex.p),
  terms: (store) => store.subjects(),
  rows: (store) => store.select('SELECT ?s { GRAPH ?g { ?s ?p ?o } }'),
  triples: (store) => store.construct('CONSTRUCT { ?s ?p 1 } { GRAPH ?g { ?s ?p ?o } }'),
  hits: (store) => store.search('word'),
};

const quadsOf = (n) => [
  ...times(2, (graph) => quad(ex(`s${n % 9}`), ex.p, toTerm(n), ex(`g${graph}`))),
  quad(ex(`s${n}`), ex.text, toTerm(`word ${n}`), ex.g0),
];

it.each(Object.entries(READS))(
  'counts %s as toArray does, under a limit and live too',
  async (_name, read) => {
    const store = await openTestStore();
    await store.createTextIndex();
    await store.insertAll(times(20, (n) => quadsOf(n + 1)).flat());
    const results = read(store);
    const { length } = await results.toArray();
    expect([await results.count(), await results.limit(3).count(), await results.limit(0).count()]).toEqual([
      length,
      3,
      0,
    ]);

    const { calls } = await observed(results.count());
    await store.insert(ex.s1, ex.other, ex.unrelated);
    await store.insertAll([...quadsOf(0), ...quadsOf(30)]);
    const after = (await results.toArray()).length;
    await eventually(() => expect(calls).toEqual([length, after]));
  },
);

it('reads no page of terms for a pattern of constants', async () => {
  const store = await openGrid(8000);
  expect(await measure(store, () => store.quadsMatching(any, ex.p3).count())).toEqual({
    result: 800,
    pages: 7,
    records: 0,
  });
});

it('does nothing until it is awaited, and fails as a promise does', async () => {
  const store = await openTestStore();
  const count = store.quadsMatching().count();
  await store.insert(ex.a, ex.p, 1);
  expect(await count.finally(() => {})).toBe(1);
  expect(await errorCodeOf(store.select('SELECT').count())).toBe('SYNTAX');
  expect(
    await store
      .quadsMatching('no term')
      .count()
      .catch(({ code }) => code),
  ).toBe('INVALID_TERM');
});
