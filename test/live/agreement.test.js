/** Seeded runs of commits on two connections. LIVE_RUNS sets how many. */
import fc from 'fast-check';
import { defaultGraph, quad } from 'sixfold';
import { expect, it } from 'vitest';
import { emptyDelta } from '../../src/storage/runs/delta.js';
import { Table } from '../../src/storage/tables/table.js';
import { deltasBetween } from '../../src/storage/btree/difference.js';
import { EMPTY_ROOT } from '../../src/storage/btree/node.js';
import { updateTree } from '../../src/storage/btree/update.js';
import { randomMatcher, randomPattern } from '../model/patterns.js';
import { Random } from '../model/random.js';
import { GRAPHS, inGraph, partsOf, POOLS, toNQuads } from '../model/terms.js';
import { openTestStore, show, showAll, shown, times, TINY } from '../open-test-store.js';
import { PROLOGUE, randomData, Vocabulary } from '../sparql/differential/data.js';
import { Requests } from '../sparql/differential/requests.js';
import { MemoryPages } from '../storage/memory-pages.js';
import { changeBetween, MODELS, setsOf, sortedSet, split, TUPLE_MODEL } from '../storage/models.js';
import { eventually, observe, observeChanges } from './observe.js';

const seeds = times(Number(process.env.LIVE_RUNS ?? 1), (seed) => seed);

async function openTwo() {
  const options = { tuning: TINY, cacheBytes: 65_536 };
  const first = await openTestStore(options);
  return [first, await openTestStore({ ...options, name: first.name })];
}

/** Each value must be one that the result had, later than the one before and different from it. */
function expectTakenFrom(history, values, label) {
  let place = -1;
  for (const [at, value] of values.entries()) {
    expect(value, `${label} repeats a result`).not.toBe(values[at - 1]);
    place = history.indexOf(value, place + 1);
    expect(place, `${label} shows what no revision had: ${value}`).not.toBe(-1);
  }
}

const randomQuad = (random) => quad(...POOLS.map((pool) => random.pick(pool)));

function randomWrite(random, store, present) {
  const quads = (most) => random.some(most, () => randomQuad(random));
  const old = (most) => (present.length > 0 ? random.some(most, () => random.pick(present)) : []);
  return random.pick([
    () => store.insert(randomQuad(random)),
    () => store.insertAll(quads(4)),
    () => store.removeAll(old(3)),
    () => store.removeAll(old(40)),
    () => store.load(toNQuads(quads(80)), { format: 'nquads', blankNodes: 'keep' }),
    () => store.removeMatching(null, random.pick(POOLS[1]), null, random.pick(GRAPHS)),
    () => store.update('MOVE SILENT <http://e/g1> TO <http://e/g2>'),
    () => store.compact(),
    () => {
      const [added, removed] = [quads(random.pick([2, 50])), old(5)];
      return store.transaction(async (tx) => {
        await tx.insertAll(added);
        await tx.removeAll([...removed, ...added.slice(0, 1)]);
      });
    },
  ])();
}

/** A `Results`, and a plain function from all quads to its items. */
function randomRead(random, store, sample) {
  const triples = (quads) => quads.map((one) => inGraph(one, defaultGraph()));
  const { label, matchers, accepts } = randomPattern(random, 4, sample);
  const three = randomPattern(random, 3, sample);
  const inGraphs = (results, isChosen) => ({
    label: `graphs: ${three.label}`,
    results: results.triplesMatching(...three.matchers),
    expected: (quads) => triples(quads.filter((one) => isChosen(one.graph) && three.accepts(one))),
  });
  const [position, name, graphs] = [random.below(4), random.pick(GRAPHS), randomMatcher(random, 3)];
  const listing = ['subjects', 'predicates', 'objects', 'graphNames'][position];
  return random.pick([
    { label, results: store.quadsMatching(...matchers), expected: (quads) => quads.filter(accepts) },
    {
      label: `${listing}: ${label}`,
      results: store[listing](...matchers),
      expected: (quads) => quads.filter(accepts).map((one) => partsOf(one)[position]),
    },
    inGraphs(store.graph(name), (graph) => graph.equals(name)),
    inGraphs(store.unionGraph(graphs.matcher), graphs.accepts),
  ]);
}

/** The quads after each change. A change must be exact. */
function replay(changes) {
  const quads = new Map();
  return changes.map(({ added, removed }) => {
    for (const one of removed) expect(quads.delete(show(one))).toBe(true);
    expect(added.filter((one) => quads.has(show(one)))).toEqual([]);
    for (const one of added) quads.set(show(one), one);
    return [...quads.values()];
  });
}

it.each(seeds)('keeps patterns and onChange in step with racing writers, seed %i', async (seed) => {
  const random = new Random(seed);
  const stores = await openTwo();
  const logs = stores.map(observeChanges);
  await Promise.all(stores.map((store) => store.stats()));
  const reads = [];
  const textOf = (items) => showAll(items).join('\n');
  let present = [];

  for (let round = 0; round < 8; round++) {
    const writes = times(5, () => randomWrite(random, random.pick(stores), present));
    // Subscriptions come and go while commits are under way.
    for (const read of times(6, () => randomRead(random, random.pick(stores), random.pick(present)))) {
      reads.push({ ...read, ...observe(read.results) });
    }
    await writes[0];
    Object.assign(random.pick(reads), { isStopped: true }).stop();
    await Promise.all(writes);

    present = await stores[0].quadsMatching().toArray();
    for (const { results, calls, label } of reads.filter(({ isStopped }) => !isStopped)) {
      const fresh = await shown(results);
      await eventually(() => expect(showAll(calls.at(-1)), label).toEqual(fresh));
    }
  }

  for (const { calls, errors } of logs) {
    await eventually(() => expect(showAll(replay(calls).at(-1))).toEqual(showAll(present)));
    expect(calls.every(({ revision }, at) => revision > (calls[at - 1]?.revision ?? 0))).toBe(true);
    expect(errors).toEqual([]);
  }
  const states = [[], ...replay(logs[0].calls)];
  for (const { expected, calls, errors, label } of reads) {
    const history = states.map((quads) => [...new Set(showAll(expected(quads)))].join('\n'));
    expectTakenFrom(history, calls.map(textOf), label);
    expect(errors).toEqual([]);
  }
  expect(reads.filter(({ calls }) => calls.length > 1).length).toBeGreaterThan(10);
});

const SHAPES = [
  'SELECT * { ?a :p* ?b }',
  'SELECT * { ?a :v ?x . ?a :p* ?b }',
  'SELECT * { ?a :q/:p* ?b }',
  'SELECT * { ?a :q?/^:p* ?b }',
  'SELECT * { :n0 :q?/:p* ?b }',
  'SELECT * { :n1 (:p|^:q)+ ?b }',
  'SELECT * { ?a !(:p|:v) ?b }',
  'SELECT ?g { GRAPH ?g {} }',
  'SELECT * { GRAPH :g2 { OPTIONAL { ?a :t ?b } } }',
  'SELECT * { GRAPH ?g { :n0 :p* ?b } }',
  'SELECT * { ?a :p ?b FILTER NOT EXISTS { GRAPH ?g { ?b :v ?x } } }',
  'SELECT * FROM :g1 FROM :g2 FROM NAMED :g3 { { ?a :p ?b } UNION { GRAPH ?g { ?a :q ?b } } }',
  'SELECT ?a { { SELECT ?a (SUM(?x) AS ?y) { ?a :v ?x } GROUP BY ?a } } ORDER BY DESC(?y) ?a',
  'SELECT DISTINCT ?a { ?a :p [] } ORDER BY (EXISTS { ?a :q :n1 }) ?a',
  'CONSTRUCT { ?b :r ?a } { ?a :p ?b MINUS { ?a :q [] } }',
  'DESCRIBE :n0',
  'DESCRIBE ?a { ?a :v 1 }',
];

function sparqlRead(store, { text, unionDefaultGraph, isOrdered }) {
  const isSelect = text.startsWith(`${PROLOGUE}SELECT`);
  const showRow = (row) => Object.entries(row).map(([name, term]) => `${name}=${show(term)}`);
  const textOf = (items) => {
    const lines = items.map((item) => `${isSelect ? showRow(item) : show(item)};`);
    return (isOrdered ? lines : lines.sort()).join('\n');
  };
  const results = store[isSelect ? 'select' : 'construct'](text, { unionDefaultGraph });
  return { text, results, textOf, history: [], ...observe(results) };
}

it.each(seeds)('keeps SPARQL results equal to a fresh query after each commit, seed %i', async (seed) => {
  const random = new Random(seed);
  const terms = new Vocabulary(random, 5, false);
  const requests = new Requests(terms);
  const stores = await openTwo();
  const load = (store, count) => store.load(randomData(terms, count), { format: 'trig', blankNodes: 'keep' });
  await load(stores[0], 25);

  const queries = [
    ...SHAPES.map((shape) => ({
      text: PROLOGUE + shape,
      unionDefaultGraph: random.chance(25),
      isOrdered: shape.includes('ORDER BY'),
    })),
    // ASK has no `Results`, and the others leave the engine a choice.
    ...times(30, () => requests.query(1 + random.below(2))).filter(
      ({ text }) => !/ASK|_:made|SAMPLE|GROUP_CONCAT|ORDER BY|LIMIT|OFFSET/.test(text),
    ),
  ];
  const reads = queries.map((query) => sparqlRead(random.pick(stores), query));
  const fact = () =>
    `${terms.iri()} ${random.pick([':p', ':q', ':v', ':other'])} ${random.pick([terms.iri(), terms.integer()])}`;
  const writes = [
    (store) => store.update(`${PROLOGUE}INSERT DATA { ${fact()} }`),
    (store) => store.update(`${PROLOGUE}INSERT DATA { :new${random.below(99)} :other 1 }`),
    (store) => store.update(`${PROLOGUE}INSERT DATA { GRAPH :g${random.below(6)} { ${fact()} } }`),
    (store) => store.update(requests.update(1).text),
    async (store) => store.removeAll([random.pick(await store.quadsMatching().toArray()) ?? []].flat()),
    (store) => load(store, 20),
    (store) => store.compact(),
  ];

  for (let step = 0; step < 25; step++) {
    if (step > 0) await random.pick(writes)(random.pick(stores));
    for (const { results, textOf, history, calls, text } of reads) {
      history.push(textOf(await results.toArray()));
      await eventually(() => expect(textOf(calls.at(-1)), text).toBe(history.at(-1)));
    }
  }
  for (const { history, calls, errors, textOf, text } of reads) {
    expectTakenFrom(history, calls.map(textOf), text);
    expect(errors).toEqual([]);
  }
  expect(reads.filter(({ calls }) => calls.length > 1).length).toBeGreaterThan(10);
});

const TUNING = { leafWeight: 40, fanout: 4 };

/** Old revisions stay readable. */
class KeptPages extends MemoryPages {
  free() {}
}

async function changeOf(model, before, after) {
  const [added, removed] = [[], []];
  for await (const change of deltasBetween(before, after)) {
    added.push(...model.entriesOf(change.added));
    removed.push(...model.entriesOf(change.removed));
  }
  return { added: added.sort(model.compare), removed: removed.sort(model.compare) };
}

it.each(MODELS)('finds the exact change between any two revisions of a table of $name', async (model) => {
  const edit = fc.record({
    added: fc.oneof(setsOf(model, 3), setsOf(model, 120)),
    cutFrom: fc.nat(100),
    cutLength: fc.oneof(fc.nat(3), fc.nat(200)),
    checkpoints: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { minLength: 3, maxLength: 5 }), async (edits) => {
      const pages = new KeptPages();
      const tableAt = (root) => new Table(pages, root, emptyDelta(model.type));
      const revisions = [{ entries: [], table: tableAt(EMPTY_ROOT) }];
      for (const { added, cutFrom, cutLength, checkpoints } of edits) {
        const last = revisions.at(-1);
        const entries = sortedSet(model, [...last.entries.toSpliced(cutFrom, cutLength), ...added]);
        const table = last.table.changed(changeBetween(model, last.entries, entries));
        const root = checkpoints && (await updateTree(pages, TUNING, table.root, table.overlay));
        revisions.push({ entries, table: root ? tableAt(root) : table });
      }
      for (const [before, after] of revisions.flatMap((one) => revisions.map((other) => [one, other]))) {
        expect(await changeOf(model, before.table, after.table)).toEqual({
          added: split(after.entries, before.entries).own,
          removed: split(before.entries, after.entries).own,
        });
      }
    }),
    { seed: 5, numRuns: 10 * seeds.length },
  );
});

it('reads only the pages that two revisions do not share', async () => {
  const [model, pages] = [TUPLE_MODEL, new KeptPages()];
  const rows = times(2000, (at) => [at, 0, 0, 0]);
  const before = await updateTree(pages, TUNING, EMPTY_ROOT, changeBetween(model, [], rows));
  const after = await updateTree(pages, TUNING, before, changeBetween(model, [rows[700]], []));
  const tables = [before, after].map((root) => new Table(pages, root, emptyDelta(model.type)));
  pages.reads = 0;
  expect(await changeOf(model, ...tables)).toEqual({ added: [], removed: [rows[700]] });
  expect(pages.reads).toBeLessThan(pages.written / 10);
});
