import assert from 'node:assert/strict';
import { test } from 'node:test';
import type * as RDF from '@rdfjs/types';
import {
  any,
  type Change,
  defaultGraph,
  deleteStore,
  type Explanation,
  type Graph,
  type Limits,
  literal,
  ofKind,
  openStore,
  quad,
  range,
  type ReadonlyGraph,
  type Results,
  type Salvage,
  type SalvageOptions,
  type SalvageReport,
  salvageStore,
  type SearchHit,
  type SearchOptions,
  type Snapshot,
  type Stats,
  type Store,
  type StoreOptions,
  type TextIndexOptions,
  type Transaction,
  type Verification,
} from 'sixfold';
import {
  collect,
  ex,
  fails,
  type Fits,
  has,
  type Holds,
  is,
  isBoolean,
  isNumber,
  isString,
  type Same,
  show,
  storeWith,
  textOf,
  until,
} from '../support/check.js';

type Item<Read> = Read extends (...pattern: never) => Results<infer T> ? T : never;

export type Types = Holds<
  [
    Same<Awaited<ReturnType<typeof openStore>>, Store>,
    Same<Awaited<ReturnType<Store['snapshot']>>, Snapshot>,
    Same<ReturnType<Store['graph']>, Graph>,
    Same<ReturnType<Snapshot['graph']>, ReadonlyGraph>,
    Same<Item<Store['quadsMatching']>, RDF.Quad>,
    Same<Item<Store['triplesMatching']>, RDF.Quad>,
    Same<Item<Store['subjects']>, RDF.Quad_Subject>,
    Same<Item<Store['predicates']>, RDF.Quad_Predicate>,
    Same<Item<Store['objects']>, RDF.Quad_Object>,
    Same<Item<Store['graphNames']>, RDF.Quad_Graph>,
    Same<Item<Store['search']>, SearchHit>,
    Same<Item<Graph['triplesMatching']>, RDF.Quad>,
    Same<Item<Graph['subjects']>, RDF.Quad_Subject>,
    Same<Item<Graph['predicates']>, RDF.Quad_Predicate>,
    Same<Item<Graph['objects']>, RDF.Quad_Object>,
    Same<ReturnType<Results<string>['toArray']>, Promise<string[]>>,
    Same<ReturnType<Results<string>['first']>, Promise<string | undefined>>,
    Same<Graph['name'], RDF.Quad_Graph>,
    Same<SearchHit['quad'], RDF.Quad>,
    Same<SearchHit['score'], number>,
    Same<Change['added'], RDF.Quad[] | undefined>,
    Fits<Store, Transaction>,
    Fits<Graph, ReadonlyGraph>,
    Fits<Store | Snapshot, AsyncDisposable>,
    Fits<'SPOG' | 'POSG' | 'OSPG' | 'GSPO' | 'GPOS' | 'GOSP', Explanation['index']>,
    Fits<'subject' | 'predicate' | 'object' | 'graph', Explanation['filtered'][number]>,
  ]
>;

/** Never called: what must not compile. */
export function refused(store: Store, snapshot: Snapshot) {
  // @ts-expect-error A snapshot cannot be written to.
  void snapshot.insert(ex('a'), ex('p'), 1);
  // @ts-expect-error Nor can a union of graphs.
  void store.unionGraph().insert(ex('a'), ex('p'), 1);
  // @ts-expect-error A literal is no subject.
  void store.insert(literal('a'), ex('p'), 1);
}

const DATA = ':a :p :b. :b :q "x". :g { :a :p :b. :c :r "y" }';
const triple = (name: string) => quad(ex(name), ex('p'), ex('o'));
async function* later<T>(...items: T[]) {
  yield* items;
}

async function checkReads(reader: Store | Transaction | Snapshot) {
  await has(reader.quadsMatching(ex('a')), '(:a :p :b)', '(:a :p :b :g)');
  await has(reader.quadsMatching(any, ex('p'), ex('b'), ex('g')), '(:a :p :b :g)');
  await has(reader.triplesMatching(), '(:a :p :b)', '(:b :q "x")');
  await has(reader.triplesMatching(ex('b'), ex('q'), 'x'), '(:b :q "x")');
  isNumber(await reader.count(), 4);
  isNumber(await reader.count(any, any, any, defaultGraph()), 2);
  isBoolean(await reader.contains(quad(ex('a'), ex('p'), ex('b'))), true);
  isBoolean(await reader.contains(ex('c'), ex('r'), 'y'), false);
  isBoolean(await reader.contains(ex('c'), ex('r'), 'y', ex('g')), true);
  await has(reader.subjects(), ':a', ':b', ':c');
  await has(reader.predicates(any, any, any, ex('g')), ':p', ':r');
  await has(reader.objects(ex('a')), ':b');
  await has(reader.graphNames(), 'DEFAULT', ':g');
  await has(reader.graph().subjects(), ':a', ':b');
  isNumber(await reader.unionGraph().count(), 3);
  isBoolean(await reader.ask('ASK { ?s ?p "x" }'), true);
  const graphs: ReadonlyGraph[] = [reader.graph(ex('g')), reader.unionGraph([ex('g')])];
  for (const graph of graphs) {
    await has(graph.triplesMatching(), '(:a :p :b)', '(:c :r "y")');
    isNumber(await graph.count(ex('c'), ex('r'), 'y'), 1);
    isBoolean(await graph.contains(ex('c'), ex('r'), 'y'), true);
    isBoolean(await graph.contains(quad(ex('b'), ex('q'), literal('x'))), false);
    await has(graph.subjects(any, ex('r')), ':c');
    await has(graph.predicates(ex('a')), ':p');
    await has(graph.objects(), ':b', '"y"');
    assert.match((await graph.explain(ex('a'))).index, /^[SPOG]{4}$/);
  }
}

test('a store, a snapshot and a transaction have the same reads', async () => {
  await using store = await storeWith(DATA);
  await checkReads(store);
  await store.transaction(checkReads);
  const snapshot = await store.snapshot();
  isNumber(snapshot.revision, (await store.stats()).revision);
  await store.removeMatching();
  await checkReads(snapshot);
  await snapshot.close();
  await fails('CLOSED', () => snapshot.count());
  const disposed = await store.snapshot();
  await disposed[Symbol.asyncDispose]();
  await fails('CLOSED', () => disposed.count());
});

async function checkWrites(writer: Store | Transaction | Graph) {
  isBoolean(await writer.insert(triple('a')), true);
  isBoolean(await writer.insert(ex('a'), ex('p'), ex('o')), false);
  isNumber(await writer.insertAll([triple('a'), triple('b'), triple('c')]), 2);
  isNumber(await writer.insertAll(later(triple('d'), triple('e'), triple('f'))), 3);
  isBoolean(await writer.remove(triple('a')), true);
  isBoolean(await writer.remove(ex('a'), ex('p'), ex('o')), false);
  isNumber(await writer.removeAll(new Set([triple('a'), triple('b')])), 1);
  isNumber(await writer.removeAll(writer.triplesMatching(ex('c'))), 1);
  isNumber(await writer.removeMatching(ex('d'), ex('p'), ex('o')), 1);
  isNumber(await writer.retainMatching(ex('e'), any, any), 1);
  isNumber(await writer.load('<z> <p> <o>.', { format: 'turtle', baseIri: 'http://e/' }), 1);
  await has(writer.triplesMatching(), '(:e :p :o)', '(:z :p :o)');
  isNumber(await writer.removeMatching(), 2);
}

test('a store, a transaction and a graph have the same writes', async () => {
  await using store = await storeWith();
  await checkWrites(store);
  await store.transaction(checkWrites);
  isBoolean(await store.insert(ex('kept'), ex('p'), 'x', ex('other')), true);
  await checkWrites(store.graph(ex('g')));
  await store.transaction((tx) => checkWrites(tx.graph()));
  assert.deepEqual([store.graph().name, store.graph(ex('g')).name].map(show), ['DEFAULT', ':g']);
  isNumber(await store.retainMatching(any, any, any, ex('other')), 0);
  isNumber(await store.removeMatching(any, any, any, ex('g')), 0);
  isBoolean(await store.remove(ex('kept'), ex('p'), 'x', ex('other')), true);
});

test('a transaction commits all or nothing', async () => {
  await using store = await storeWith();
  const failure = new Error('Changed my mind.');
  const failing = store.transaction(async (tx) => {
    await tx.insert(triple('a'));
    throw failure;
  });
  await assert.rejects(failing, (error) => error === failure);
  const ended: Transaction[] = [];
  const count = await store.transaction(async (tx) => {
    ended.push(tx);
    await tx.insert(triple('b'));
    await fails('SYNTAX', () => tx.load('<urn:a> <urn:b> <urn:c>. <'));
    return tx.count();
  });
  isNumber(count, 1);
  isString(await store.transaction(() => String('plain')), 'plain');
  await has(store.quadsMatching(), '(:b :p :o)');
  await fails('CLOSED', () => ended[0].count());
});

test('results are read in every way', async () => {
  await using store = await storeWith(DATA);
  const results: Results<RDF.Quad_Subject> = store.subjects();
  await has(await results.toArray(), ':a', ':b', ':c');
  await has((await collect(results.batches())).flat(), ':a', ':b', ':c');
  await has(results[Symbol.asyncIterator](), ':a', ':b', ':c');
  assert.equal((await results.limit(2).toArray()).length, 2);
  assert.match(show((await results.first())!), /^:[abc]$/);
  assert.equal(await store.subjects(ex('none')).first(), undefined);
});

test('subscribe and onChange follow commits until they are stopped', async () => {
  await using store = await storeWith();
  await using other = await openStore(store.name);
  const sizes: number[] = [];
  const changes: Change[] = [];
  const errors: unknown[] = [];
  const stopResults: () => void = store.subjects().subscribe((terms) => sizes.push(terms.length));
  const stopChanges: () => void = store.onChange((change) => changes.push(change));
  await until(() => sizes.at(-1) === 0);
  await store.insert(triple('a'));
  await until(() => sizes.at(-1) === 1);
  await other.remove(triple('a'));
  await until(() => sizes.at(-1) === 0 && changes.length === 2);
  assert.deepEqual(
    changes.map((change) => (change.reset ? [] : [change.added.map(show), change.removed.map(show)])),
    [
      [['(:a :p :o)'], []],
      [[], ['(:a :p :o)']],
    ],
  );
  isNumber(changes[1].revision, (await other.stats()).revision);
  assert.ok((await store.stats()).subscriptionReruns > 0);
  stopResults();

  await store.insertAll(
    Array.from({ length: 10_001 }, (_, n) => quad(ex(`s${n % 101}`), ex('p'), ex(`o${n % 100}`))),
  );
  await until(() => changes.length === 3);
  const large = changes[2];
  if (large.reset) assert.deepEqual([large.added, large.removed], [undefined, undefined]);
  else isNumber(large.added.length, 10_001);
  stopChanges();

  const failure = new Error('From the callback.');
  const fail = () => {
    throw failure;
  };
  store.subjects(ex('none')).subscribe(fail, (error) => errors.push(error));
  store.onChange(fail, (error) => errors.push(error));
  await store.insert(triple('b'));
  await until(() => errors.length === 2);
  assert.deepEqual([errors, changes.length, sizes.at(-1)], [[failure, failure], 3, 0]);
});

test('a store opens with each option, keeps its data, and is deleted', async () => {
  const limits: Limits = { queryBytes: 2 ** 24 };
  const all: StoreOptions[] = [
    {},
    { durability: 'relaxed', limits: {} },
    { durability: 'strict', cacheBytes: 2 ** 22, limits },
  ];
  for (const [index, options] of all.entries()) {
    const store = await openStore('options', options);
    isString(store.name, 'options');
    isNumber(await store.count(), index);
    const pending = store.insert(ex('a'), ex('p'), index);
    await (index === 0 ? store[Symbol.asyncDispose]() : store.close());
    isBoolean(await pending, true);
    await fails('CLOSED', () => store.count());
    await store.close();
  }
  is<void>()(await deleteStore('options'), undefined);
  await using store = await openStore('options');
  isNumber(await store.count(), 0);
  // Node has no StorageManager to agree.
  isBoolean(await store.requestPersistence(), false);
});

test('a store explains, measures, verifies and compacts itself', async () => {
  await using store = await storeWith(':a :p 1, 2, 3. :b :q :c.');
  const plan: Explanation = await store.explain(ex('a'), any, ofKind('Literal'), any);
  assert.match(plan.index, /^S/);
  isNumber(plan.seeks, 1);
  assert.deepEqual(plan.filtered, ['object']);
  assert.equal((await store.explain(any, any, range({ gt: 2 }))).ordered, 'object');

  const before = await store.stats();
  await store.remove(ex('b'), ex('q'), ex('c'));
  is<void>()(await store.compact(), undefined);
  const stats: Stats = await store.stats();
  isNumber(stats.quads, 3);
  isNumber(stats.terms, 5);
  assert.ok(stats.revision > before.revision);
  const positive: number[] = [stats.pages, stats.storedBytes, stats.io.recordsWritten];
  const counters: number[] = [stats.logRecords, stats.cachedBytes, stats.io.pagesRead];
  assert.ok(positive.every((value) => value > 0) && counters.every((value) => value >= 0));
  const verification: Verification = await store.verify();
  isBoolean(verification.ok, true);
  is<string[]>()(verification.problems, []);
});

test('a store is salvaged as N-Quads', async () => {
  const store = await storeWith(':g { :a :p :b }');
  await store.close();
  const options: SalvageOptions = {};
  const salvage: Salvage = salvageStore(store.name, options);
  assert.match(
    await textOf(salvage.stream),
    /^<http:\/\/e\/a> <http:\/\/e\/p> <http:\/\/e\/b> <http:\/\/e\/g> \.$/m,
  );
  const report: SalvageReport = await salvage.report;
  isBoolean(report.complete, true);
  isNumber(report.quads, 1);
  is<number | undefined>()(report.lostQuads, 0);
  isNumber(report.lostCommits, 0);
  is<string[]>()(report.problems, []);
});

test('the text index finds and ranks literals', async () => {
  await using store = await storeWith(`:a :title "Crème brûlée"@fr. :c :note "creme".
    :g { :b :body "Serve the tart with crème fraîche"@en-GB }`);
  const find = async (text: string, options?: SearchOptions) =>
    (await store.search(text, options).toArray()).map((hit) => show(hit.quad.subject));
  await fails('NO_INDEX', () => find('creme'));
  const indexed: TextIndexOptions = { predicates: [ex('title'), ex('body')] };
  await store.createTextIndex(indexed);
  assert.deepEqual(await find('CREME'), [':a', ':b']);
  const [best, next] = await store.search('creme').toArray();
  assert.ok(best.score > next.score && next.score > 0);
  assert.deepEqual(await find('creme fra'), []);
  assert.deepEqual(await find('creme fra', { prefix: true }), [':b']);
  assert.deepEqual(await find('creme', { predicates: [ex('title')] }), [':a']);
  assert.deepEqual(await find('creme', { graph: ex('g') }), [':b']);
  assert.deepEqual(await find('creme', { language: 'en' }), [':b']);
  await store.createTextIndex();
  assert.deepEqual(await find('creme'), [':c', ':a', ':b']);
  await store.dropTextIndex();
  await fails('NO_INDEX', () => find('creme'));
});
