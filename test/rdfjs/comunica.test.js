import { QueryEngine } from '@comunica/query-sparql-rdfjs';
import { defaultGraph, quad, toTerm } from 'sixfold';
import { asRdfJs } from 'sixfold/rdfjs';
import { expect, test } from 'vitest';
import { errorCodeOf, ex, openTestStore, showAll, shown, times } from '../open-test-store.js';

const PREFIX = 'PREFIX : <http://e/>';
const engine = new QueryEngine();

async function open() {
  const store = await openTestStore();
  const people = `:ada :knows :bo; :age 36. :bo :knows :cy; :age 7. [] :age 50.
    :cy :says <<( :ada :age 35 )>>, <<( :bo :knows :bo )>>. :g { :ada :knows :cy } :h { :bo :age 8 }`;
  await store.load(`${PREFIX} ${people}`, { format: 'trig' });
  return store;
}

async function select(store, query) {
  const stream = await engine.queryBindings(`${PREFIX} ${query}`, { sources: [asRdfJs(store)] });
  return (await stream.toArray()).map((row) => row.get('x').value.replace('http://e/', '')).sort();
}

function update(store, request) {
  const rdfjs = asRdfJs(store);
  return engine.queryVoid(`${PREFIX} ${request}`, { sources: [rdfjs], destination: rdfjs });
}

test.each([
  ['a join', '{ :ada :knows ?y. ?y :age ?x }', ['7']],
  ['a path', '{ :ada :knows+ ?x }', ['bo', 'cy']],
  ['named graphs', '{ GRAPH ?x { ?s ?p ?o } }', ['g', 'h']],
  ['a negation', '{ ?y :knows ?x FILTER NOT EXISTS { ?x :age ?a } }', ['cy']],
  ['a triple term', '{ :cy :says <<( ?s :age ?x )>> }', ['35']],
  ['a variable twice in a triple term', '{ :cy :says <<( ?x ?p ?x )>> }', ['bo']],
  ['a pattern without matches', '{ ?x :unknown ?y }', []],
])('Comunica answers %s', async (_, where, expected) => {
  expect(await select(await open(), `SELECT ?x ${where}`)).toEqual(expected);
});

test('one update reads, deletes from and inserts into the same store, blank nodes too', async () => {
  const store = await open();
  await update(store, 'DELETE { ?s :age ?a } INSERT { ?s :age ?b } WHERE { ?s :age ?a BIND(?a + 1 AS ?b) }');
  expect(await select(store, 'SELECT ?x { ?s :age ?x }')).toEqual(['37', '51', '8']);
});

test('an update that outgrows every buffer still reads while it writes', async () => {
  const store = await openTestStore();
  await store.insertAll(times(6000, (at) => quad(ex(`s${at % 100}`), ex('p'), toTerm(at % 61))));
  await update(store, 'DELETE { ?s :p ?o } INSERT { ?s :a ?o; :b ?o; :c ?o } WHERE { ?s :p ?o }');
  expect([await store.count(null, ex('p')), await store.count()]).toEqual([0, 18_000]);
});

test('Comunica inserts data and drops graphs', async () => {
  const store = await open();
  await update(store, 'DROP NAMED; INSERT DATA { GRAPH :new { :a :b :c } }');
  expect(await shown(store.graphNames())).toEqual(showAll([defaultGraph(), ex('new')]));
  await expect(update(store, 'CREATE GRAPH :new')).rejects.toThrow('already exists');
  await update(store, 'CLEAR ALL');
  expect(await store.count()).toBe(0);
});

test('in a transaction, both halves of an update are undone together', async () => {
  const store = await open();
  const attempt = store.transaction(async (tx) => {
    await update(tx, 'DELETE { ?s :age ?a } INSERT { ?s :years ?a } WHERE { ?s :age ?a }');
    throw new Error(`${await tx.count(null, ex('years'))} moved.`);
  });
  await expect(attempt).rejects.toThrow('3 moved.');
  expect([await store.count(null, ex('age')), await store.count(null, ex('years'))]).toEqual([4, 0]);
});

test('a failure of the store reaches the caller of Comunica', async () => {
  const store = await open();
  await store.close();
  expect(await errorCodeOf(select(store, 'SELECT ?x { ?x ?p ?o }'))).toBe('CLOSED');
});
