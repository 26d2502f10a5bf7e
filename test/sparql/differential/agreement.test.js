/**
 * Random requests must give the same with the planner, without it, by the reference and in Oxigraph.
 * SPARQL_SEED is the first seed. SPARQL_RUNS is the number of small datasets; there is a large one for every eight.
 */
import { rdfs } from 'sixfold';
import { expect, it } from 'vitest';
import { parseRequest } from '../../../src/sparql/syntax/parse.js';
import { SMALL_PAGES } from '../../dataset/grid.js';
import { Random } from '../../model/random.js';
import { openTestStore, times, TINY } from '../../open-test-store.js';
import { stepsOf } from '../ask-store.js';
import { randomData, Vocabulary } from './data.js';
import { openOxigraph, oxigraphRows, quadsOf, storeRows } from './engines.js';
import { expectedRows } from './expected.js';
import { departs } from './oxigraph-departures.js';
import { TooLarge } from './reference.js';
import { Requests } from './requests.js';

const { SPARQL_SEED = 1, SPARQL_RUNS = 5 } = process.env;
const seeds = (count) => times(Math.ceil(count), (at) => Number(SPARQL_SEED) + at);

/** Leaves out what an engine may choose: the labels of new blank nodes, and how it writes a double. */
const comparable = (code = 'unbound') =>
  code.replace(/_(?!k\d+\b)[\w-]+/g, '_new').replace(/^#double (.*)/, (_, text) => `#double ${Number(text)}`);

function linesOf(rows, { form, where } = {}) {
  const lines = rows.map((row) => row.map(comparable).join(' | '));
  let top = where;
  for (const type of ['slice', 'distinct', 'project']) if (top?.type === type) top = top.input;
  return form === 'select' && top.type === 'orderBy' ? lines : lines.sort();
}

/** One dataset in all engines, with counts of what has been compared. */
class Trial {
  counts = { compared: 0, withRows: 0, withOxigraph: 0 };

  static async open(terms, size, { tuning, cacheBytes }) {
    const data = randomData(terms, size);
    const stores = [];
    for (const optimizesQueries of [true, false]) {
      const store = await openTestStore({ tuning: { ...tuning, optimizesQueries }, cacheBytes });
      await store.load(data, { format: 'trig', blankNodes: 'keep' });
      stores.push(store);
    }
    const oxigraph = terms.hasOddLiterals ? undefined : openOxigraph(data);
    return Object.assign(new Trial(), { stores, oxigraph, quads: await quadsOf(stores[0]) });
  }

  /** Returns the expected rows, or undefined for a request that is too large. */
  async compare(request) {
    const parsed = parseRequest(request.text, {});
    let rows;
    try {
      rows = expectedRows(this.quads, parsed, request.unionDefaultGraph);
    } catch (error) {
      if (error instanceof TooLarge) return undefined;
      throw error;
    }
    const expected = linesOf(rows, parsed);
    const check = (engine, actual) =>
      expect(linesOf(actual, parsed), `${engine}: ${JSON.stringify(request)}`).toEqual(expected);

    check('With the planner', await storeRows(this.stores[0], request, parsed));
    check('Without the planner', await storeRows(this.stores[1], request, parsed));
    const theirs = this.oxigraph && !departs(parsed, request) && oxigraphRows(this.oxigraph, request, parsed);
    if (theirs) check('Oxigraph', theirs);
    this.counts.compared++;
    this.counts.withRows += Number(rows.length > 0);
    this.counts.withOxigraph += Number(Boolean(theirs));
    return rows;
  }

  async expectCoverage(requests) {
    const { compared, withRows, withOxigraph } = this.counts;
    expect(compared).toBeGreaterThan(requests / 2);
    expect(withRows).toBeGreaterThan(compared / 4);
    if (this.oxigraph) expect(withOxigraph).toBeGreaterThan(compared / 4);
    for (const store of this.stores) {
      const { pages, io } = await store.stats();
      expect(io.pagesRead, 'pages are read again after the cache dropped them').toBeGreaterThan(pages);
    }
  }
}

it.each(seeds(SPARQL_RUNS))('agrees on small dataset %i', async (seed) => {
  const random = new Random(seed);
  const terms = new Vocabulary(random, 3 + (seed % 3), seed % 5 === 0);
  const trial = await Trial.open(terms, 35 + random.below(30), { tuning: TINY, cacheBytes: 4096 });
  const requests = new Requests(terms);
  for (let count = 0; count < 100; count++) await trial.compare(requests.query(1 + random.below(3)));
  for (let count = 0; count < 8; count++) await trial.compare(requests.update(1));
  await trial.expectCoverage(108);

  // Those updates were rolled back. This one is committed.
  const last = requests.update(1);
  const expected = await trial.compare(last);
  for (const store of trial.stores) {
    expect(linesOf(await quadsOf(store))).toEqual(linesOf(trial.quads));
    await store.update(last.text);
    if (expected) expect(linesOf(await quadsOf(store))).toEqual(linesOf(expected));
    expect(await store.verify()).toEqual({ ok: true, problems: [] });
  }
});

it.each(seeds(SPARQL_RUNS / 4))(
  'an inferred reader agrees with a store of what it sees, on dataset %i',
  async (seed) => {
    const random = new Random(seed);
    const terms = new Vocabulary(random, 4, false);
    const axioms = [
      ':p rdfs:subPropertyOf :q',
      ':p owl:inverseOf :q',
      ':v rdfs:subPropertyOf :l',
      ':q rdfs:domain :n1',
    ];
    const [store, copy] = [await openTestStore({ tuning: TINY }), await openTestStore()];
    const options = { format: 'trig', blankNodes: 'keep' };
    await store.load(randomData(terms, 40), options);
    await store.update(`INSERT DATA { ${axioms.toSpliced(random.below(4), 1).join(' . ')} }`, {
      prefixes: { '': 'http://e/', rdfs, owl: 'http://www.w3.org/2002/07/owl#' },
    });
    await copy.load(store.inferred().dump({ format: 'trig' }), options);
    expect(await copy.count()).toBeGreaterThan(await store.count());

    const requests = new Requests(terms);
    let withRows = 0;
    for (let count = 0; count < 60; count++) {
      const request = requests.query(1 + random.below(2));
      const parsed = parseRequest(request.text, {});
      const expected = linesOf(await storeRows(copy, request, parsed), parsed);
      expect(linesOf(await storeRows(store.inferred(), request, parsed), parsed), request.text).toEqual(
        expected,
      );
      withRows += Number(expected.length > 0);
    }
    expect(withRows).toBeGreaterThan(15);
  },
);

it.each(seeds(SPARQL_RUNS / 8))('agrees on large dataset %i', async (seed) => {
  const terms = new Vocabulary(new Random(seed), 400, false);
  const trial = await Trial.open(terms, 3000, { tuning: SMALL_PAGES, cacheBytes: 98_304 });
  const requests = new Requests(terms);
  for (let count = 0; count < 24; count++) await trial.compare(requests.query(1 + (count % 2)));
  await trial.expectCoverage(24);

  const request = requests.topOfLongJoin();
  expect(await trial.compare(request)).not.toHaveLength(0);
  const steps = stepsOf(await trial.stores[0].explainQuery(request.text));
  expect(steps).toContainEqual(expect.objectContaining({ operator: 'hash join', index: expect.any(String) }));
  expect(steps.find(({ operator }) => operator === 'top').children[0].actualRows).toBeGreaterThan(4096);
});
