import assert from 'node:assert/strict';
import { test } from 'node:test';
import type * as RDF from '@rdfjs/types';
import {
  namedNode,
  type QueryOptions,
  type QueryPlan,
  type QueryResult,
  type Results,
  type Row,
  type SelectResults,
} from 'sixfold';
import { serializeResults } from 'sixfold/formats';
import {
  ex,
  fails,
  type Fits,
  has,
  type Holds,
  is,
  isBoolean,
  isNumber,
  type Same,
  show,
  storeWith,
} from '../support/check.js';
import { ORIGIN, Server } from '../support/server.js';

export type Types = Holds<
  [
    Same<Row, Record<string, RDF.Term>>,
    Fits<SelectResults, Results<Row>>,
    Same<QueryPlan['estimatedRows'], number | undefined>,
  ]
>;

const DATA = ':emma :year 1815. :ulysses :year 1922; :by :joyce. :g { :dune :year 1965 }';
const options: QueryOptions = { prefixes: { '': 'http://e/' } };

test('select gives rows of terms', async () => {
  await using store = await storeWith(DATA);
  const text = 'SELECT ?book ?by { ?book :year ?year OPTIONAL { ?book :by ?by } } ORDER BY ?year';
  const results = store.select(text, options);
  is<string[]>()(await results.variables(), ['book', 'by']);
  const rows = await results.toArray();
  // Any name may be looked up in a row, and needs no check for undefined.
  is<RDF.Term>()(rows[0].by, undefined!);
  assert.deepEqual(
    rows.map((row: Row) => Object.values(row).map(show).sort()),
    [[':emma'], [':joyce', ':ulysses']],
  );
  const limited: SelectResults = results.limit(1);
  assert.deepEqual(await limited.variables(), ['book', 'by']);
  await has(
    (await limited.toArray()).map(({ book }) => book),
    ':emma',
  );
});

test('each form has its method, and query takes them all', async () => {
  await using store = await storeWith(DATA);
  isBoolean(await store.ask('ASK { :emma :year 1815 }', options), true);
  const quads: Results<RDF.Quad> = store.construct(
    'CONSTRUCT { ?by :wrote ?book } { ?book :by ?by }',
    options,
  );
  await has(quads, '(:joyce :wrote :ulysses)');
  await has(store.construct('DESCRIBE <http://e/emma>'), '(:emma :year "1815"^^xsd:integer)');

  async function summarise(text: string) {
    const result: QueryResult = await store.query(text, options);
    if (result.form === 'select') return [result.form, await result.rows.variables()];
    if (result.form === 'ask') return [result.form, result.answer satisfies boolean];
    return [result.form, (await result.quads.toArray()).length];
  }
  assert.deepEqual(await summarise('SELECT ?s { ?s ?p ?o }'), ['select', ['s']]);
  assert.deepEqual(await summarise('ASK { :none ?p ?o }'), ['ask', false]);
  assert.deepEqual(await summarise('CONSTRUCT WHERE { ?s ?p ?o }'), ['construct', 3]);
  assert.deepEqual(await summarise('DESCRIBE :ulysses'), ['describe', 2]);
  await fails('INVALID_ARGUMENT', () => store.ask('SELECT * { ?s ?p ?o }'));
});

test('the options of a query apply', async () => {
  await using store = await storeWith(DATA);
  isBoolean(await store.ask('ASK { <emma> ?p ?o }', { baseIri: 'http://e/' }), true);
  isBoolean(await store.ask('ASK { ?s ?p ?o }', { bindings: { s: ex('emma'), o: 1815 } }), true);
  isBoolean(await store.ask('ASK { ?s ?p ?o }', { bindings: { s: ex('emma'), o: '1815' } }), false);
  isBoolean(await store.ask('ASK { ?s ?p 1965 }'), false);
  isBoolean(await store.ask('ASK { ?s ?p 1965 }', { unionDefaultGraph: true }), true);
  await fails('ABORTED', () => store.ask('ASK {}', { signal: AbortSignal.abort() }));
});

test('an update is one commit', async () => {
  await using store = await storeWith(DATA);
  is<void>()(
    await store.update('DELETE { ?s :by ?o } INSERT { ?o :wrote ?s } WHERE { ?s :by ?o }', options),
    undefined,
  );
  await has(store.quadsMatching(null, [ex('by'), ex('wrote')]), '(:joyce :wrote :ulysses)');
  await fails('NETWORK', () => store.update(`CLEAR ALL; LOAD <${ORIGIN}/doc>`));
  isNumber(await store.count(), 4);
});

test('explainQuery gives the steps that ran', async () => {
  await using store = await storeWith(DATA);
  const plan = await store.explainQuery('SELECT ?year { ?book :year ?year; :by ?by }', options);
  const flatten = (step: QueryPlan): QueryPlan[] => [step, ...step.children.flatMap(flatten)];
  const steps = flatten(plan);
  isNumber(plan.actualRows, 1);
  assert.ok(steps.every((step) => step.operator.length > 0));
  assert.ok(steps.some((step) => step.detail?.includes('?book')));
  assert.ok(steps.some((step) => step.index?.match(/^[SPOG]{4}$/)));
  assert.ok(steps.some((step) => typeof step.estimatedRows === 'number'));
});

test("SERVICE and LOAD use the store's fetch", async () => {
  await using data = await storeWith(':joyce :born 1882.');
  const server = new Server(data, { namedNode, serializeResults });
  await server.set(`${ORIGIN}/doc`, ':new :by :someone.');
  await using store = await storeWith(DATA, { fetch: server.fetch });
  const row = await store
    .select(`SELECT ?born { ?book :by ?by SERVICE <${ORIGIN}/sparql> { ?by :born ?born } }`, options)
    .first();
  assert.equal(row?.born.value, '1882');
  await store.update(`LOAD <${ORIGIN}/doc>`);
  await has(store.quadsMatching(ex('new')), '(:new :by :someone)');
});
