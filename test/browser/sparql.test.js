/* global store, ex, outcomeOf, numberedTriples */
import { expect, test } from 'vitest';
import { MAX_DEPTH, MAX_NESTING } from '../../src/sparql/syntax/checks/limits.js';
import { useSite } from './use-site.js';

const site = useSite();

test('queries and updates run in the worker', async () => {
  const tab = await site.openTabWithStore('sparql');
  const result = await tab.evaluate(async () => {
    const options = { prefixes: { '': 'http://e/' }, bindings: { name: '"Ada" }' } };
    await store.update('INSERT { :ada :name ?name; :knows :bob. :bob :knows :cy } WHERE {}', options);
    const rows = await store
      .select('SELECT ?who { [] :name ?name; :knows+ ?who } ORDER BY ?who', options)
      .toArray();
    const quads = await store.construct('CONSTRUCT WHERE { :ada :name ?o }', options).toArray();
    return {
      known: rows.map(({ who }) => who.value),
      names: quads.map(({ object }) => object.value),
      isMutual: await store.ask('ASK { :bob :knows :ada }', options),
    };
  });
  expect(result).toEqual({ known: ['http://e/bob', 'http://e/cy'], names: ['"Ada" }'], isMutual: false });
});

test('a syntax error keeps its line and column', async () => {
  const tab = await site.openTabWithStore('sparql-error');
  const outcome = await tab.evaluate(() => outcomeOf(store.ask('ASK {\n  ?s ?p }')));
  expect(outcome).toMatchObject({ isSixfoldError: true, code: 'SYNTAX', line: 2, column: 9 });
});

test('a runaway query lets look-ups through, and ends on its signal', async () => {
  const tab = await site.openTabWithStore('sparql-runaway');
  const result = await tab.evaluate(async () => {
    await store.load(numberedTriples(5000), { format: 'ntriples' });
    await store.ask('ASK {}');
    const controller = new AbortController();
    const query = 'SELECT (COUNT(*) AS ?n) { ?a ?b ?c. ?d ?e ?f. ?g ?h ?i }';
    const runaway = outcomeOf(store.select(query, { signal: controller.signal }).toArray());
    const found = [];
    for (let n = 0; n < 10; n++) found.push(await store.count(ex(`s${n}`)));
    controller.abort();
    const { code } = await runaway;
    await store.update('CLEAR ALL');
    return { found, code, left: await store.count() };
  });
  expect(result).toEqual({ found: Array(10).fill(1), code: 'ABORTED', left: 0 });
});

test("the longest and deepest queries fit in the worker's stack", async () => {
  const tab = await site.openTabWithStore('sparql-large');
  const chain = (count, link) =>
    Array.from({ length: count }, (_, n) => link(`?v${n} ?p ?v${n + 1}`)).join(' ');
  const depth = MAX_NESTING - 1;
  const patterns = [
    chain(MAX_DEPTH - 10, (triple) => `${triple}.`),
    `?v0 ?p ?v0 ${chain(MAX_DEPTH / 2 - 5, (triple) => `OPTIONAL { ${triple} }`)}`,
    `?v0 ?p ?v0 ${chain(MAX_DEPTH / 2 - 5, (triple) => `MINUS { ${triple} FILTER(false) }`)}`,
    `${chain(depth, (triple) => `${triple} FILTER EXISTS {`)} ${'}'.repeat(depth)}`,
  ];
  const counts = await tab.evaluate(async (patterns) => {
    await store.insert(ex('a'), ex('p'), ex('a'));
    const results = patterns.map((pattern) => store.select(`SELECT * { ${pattern} }`).toArray());
    return (await Promise.all(results)).map((rows) => rows.length);
  }, patterns);
  expect(counts).toEqual([1, 1, 1, 1]);
});
