import { rdf } from 'sixfold';
import { collection, layout, multiple, ref, self } from 'sixfold/layout';
import { expect, test } from 'vitest';
import { eventually, observed } from '../live/observe.js';
import { Random } from '../model/random.js';
import { ex, openTestStore, times, TINY } from '../open-test-store.js';
import { entail } from './forward-chainer.js';
import { linesOf, nameOf, quadOf, termOf } from './names.js';

const RUNS = Number(process.env.INFERENCE_RUNS ?? 24);

const CLASSES = ['A', 'B', 'C', 'D', '_k'];
const PROPERTIES = ['p', 'q', 'r', 's'];
const NODES = ['a', 'b', 'c', 'd', '_e'];
const GRAPHS = ['default', 'default', 'g', 'h'];
const BUILT_IN = ['type', 'type', 'subClassOf', 'subPropertyOf', 'domain', 'inverseOf', 'equivalentClass'];
const MARKERS = ['SymmetricProperty', 'TransitiveProperty', 'TransitiveProperty'];

/** `odd` is the chance that an axiom is about the vocabulary itself, or that a name is used out of its part. */
function generator(random, odd) {
  const pick = (usual, rare) => random.pick(random.chance(odd) ? rare : usual);
  const property = () => pick(PROPERTIES, [...BUILT_IN, '_p']);
  const type = () => pick(CLASSES, [...MARKERS, 'a']);
  const node = () => pick(NODES, [...CLASSES, ...PROPERTIES]);
  const inGraph = (makers) => () => [...random.pick(makers)(), random.pick(GRAPHS)];
  return {
    axiom: inGraph([
      () => [type(), 'subClassOf', type()],
      () => [type(), random.pick(['subClassOf', 'equivalentClass']), type()],
      () => [property(), 'subPropertyOf', property()],
      () => [property(), random.pick(['inverseOf', 'equivalentProperty']), property()],
      () => [property(), 'domain', type()],
      () => [property(), 'range', type()],
      () => [property(), 'type', random.pick(MARKERS)],
    ]),
    fact: inGraph([
      () => [node(), 'type', type()],
      () => [node(), random.pick(PROPERTIES), node()],
      () => [node(), random.pick(PROPERTIES), node()],
      () => [node(), random.pick(PROPERTIES), random.pick([...NODES, '"1', '"2'])],
    ]),
  };
}

async function setUp(seed) {
  const random = new Random(seed);
  const make = generator(random, [0, 8, 20][seed % 3]);
  const stored = [...times(1 + random.below(8), make.axiom), ...times(3 + random.below(10), make.fact)];
  const store = await openTestStore({ tuning: seed % 2 ? TINY : undefined });
  await store.insertAll(stored.map(quadOf));
  return { random, make, stored, store, inferred: store.inferred() };
}

/** One pattern of each of the 16 shapes. Most are made from a quad that is there. */
function patternsOf(random, quads, make) {
  return times(16, (shape) =>
    (random.chance(80) ? random.pick(quads) : make.fact()).map((name, at) =>
      shape & (1 << at) ? name : undefined,
    ),
  );
}

const argumentsOf = (pattern) => pattern.map((name) => name && termOf(name));
const matching = (quads, pattern) =>
  quads.filter((quad) => pattern.every((name, at) => name === undefined || name === quad[at]));
const lines = (quads) => quads.map((quad) => quad.join(' ')).sort();
const distinct = (names) => [...new Set(names)].sort();
const rowsOf = (rows, variables) =>
  rows.map((row) => variables.map((name) => nameOf(row[name])).join(' ')).sort();

const Thing = layout(
  { type: ex.A },
  { id: self(), p: multiple(ex.p, ref()), types: multiple(rdf.type, ref()) },
);
const idName = (id) => id.replace(/^_:/, '_').replace(/.*[#/]/, '');
const thingsOf = (things) =>
  things
    .map(({ id, p, types }) => [idName(id), p.map(idName).sort(), types.map(idName).sort()].join(' '))
    .sort();
function expectedThings(triples) {
  const values = (s, p) =>
    distinct(matching(triples, [s, p]).map((quad) => quad[2])).filter((o) => o[0] !== '"');
  return matching(triples, [undefined, 'type', 'A'])
    .map(([s]) => [s, values(s, 'p'), values(s, 'type').filter((type) => type !== 'A')].join(' '))
    .sort();
}

test.for(times(RUNS, (seed) => seed))('reads agree with a forward chainer, seed %i', async (seed) => {
  const { random, make, stored, inferred } = await setUp(seed);
  const { quads, unionOf } = entail(stored);
  const union = unionOf(['default', 'g']);
  const unionGraph = inferred.unionGraph(
    seed % 4 ? ['default', 'g'].map(termOf) : (graph) => nameOf(graph) !== 'h',
  );
  const context = `of ${lines(stored).join(', ')}`;

  for (const pattern of patternsOf(random, quads, make)) {
    const [parts, expected, message] = [
      argumentsOf(pattern),
      matching(quads, pattern),
      `${pattern} ${context}`,
    ];
    expect(linesOf(await inferred.quadsMatching(...parts).toArray()), message).toEqual(lines(expected));
    expect(await inferred.count(...parts), message).toBe(expected.length);
    const at = random.below(4);
    const terms = await inferred[['subjects', 'predicates', 'objects', 'graphNames'][at]](...parts).toArray();
    expect(terms.map(nameOf).sort(), message).toEqual(distinct(expected.map((quad) => quad[at])));
    if (pattern[3]) continue;
    expect(linesOf(await unionGraph.triplesMatching(...parts).toArray()), message).toEqual(
      lines(matching(union, pattern)),
    );
  }

  const join = (triples) =>
    triples.flatMap(([s, p, o, g]) =>
      matching(triples, [o, 'type', undefined, g]).map((quad) => [s, p, o, quad[2], g]),
    );
  const named = quads.filter((quad) => quad[3] !== 'default');
  const inGraphs = await inferred.select('SELECT * { GRAPH ?g { ?s ?p ?o . ?o a ?c } }').toArray();
  expect(rowsOf(inGraphs, [...'spocg']), context).toEqual(lines(join(named)));
  const merged = await inferred
    .select('SELECT * { ?s ?p ?o . ?o a ?c }', { unionDefaultGraph: true })
    .toArray();
  expect(rowsOf(merged, [...'spoc']), context).toEqual(
    lines(join(unionOf(GRAPHS)).map((row) => row.slice(0, 4))),
  );
  const { n } = await inferred.select('SELECT (COUNT(*) AS ?n) { ?s a ?c }').first();
  expect(Number(n.value)).toBe(matching(quads, [undefined, 'type', undefined, 'default']).length);

  const things = await collection(unionGraph, Thing, { lenient: true }).all().toArray();
  expect(thingsOf(things), context).toEqual(expectedThings(union));
});

test.for(times(RUNS / 4, (seed) => 1000 + seed))('live results agree too, seed %i', async (seed) => {
  const { random, make, stored: first, store, inferred } = await setUp(seed);
  let stored = first;
  const inDefault = ({ quads }) => matching(quads, [undefined, undefined, undefined, 'default']);
  const reads = [
    ...patternsOf(random, entail(stored).quads, make).map((pattern) => [
      inferred.quadsMatching(...argumentsOf(pattern)),
      linesOf,
      ({ quads }) => lines(matching(quads, pattern)),
    ]),
    [
      inferred.unionGraph().triplesMatching(null, ex.p),
      linesOf,
      ({ unionOf }) => lines(matching(unionOf(GRAPHS), [undefined, 'p'])),
    ],
    [
      inferred.quadsMatching(null, ex.q).count(),
      String,
      ({ quads }) => `${matching(quads, [undefined, 'q']).length}`,
    ],
    [
      inferred.select('SELECT ?s { ?s a <http://e/B> }'),
      (rows) => rowsOf(rows, ['s']),
      (all) => distinct(matching(inDefault(all), [undefined, 'type', 'B']).map(([s]) => s)),
    ],
    [collection(inferred, Thing, { lenient: true }).all(), thingsOf, (all) => expectedThings(inDefault(all))],
  ];
  const observers = await Promise.all(reads.map(([results]) => observed(results)));

  for (let step = 0; step < 10; step++) {
    if (random.chance(40) && stored.length > 0) {
      const gone = random.pick(stored);
      stored = stored.filter((quad) => quad.join() !== gone.join());
      await store.remove(quadOf(gone));
    } else {
      const added = random.chance(20) ? make.axiom() : make.fact();
      stored = [...stored, added];
      await store.insert(quadOf(added));
    }
    const all = entail(stored);
    const expected = reads.map(([, , expectedOf]) => expectedOf(all));
    await eventually(() =>
      expect(
        observers.map(({ calls }, at) => reads[at][1](calls.at(-1))),
        lines(stored).join(', '),
      ).toEqual(expected),
    );
  }
  expect(observers.flatMap(({ errors }) => errors)).toEqual([]);
});
