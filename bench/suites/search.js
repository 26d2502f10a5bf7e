// Full-text search over every distinct literal: all words must match, and the best 20 are taken. MiniSearch gets
// the literals as an array that is already in the page, and answers with their numbers; Sixfold answers with quads.
import { Parser } from 'n3';
import { mapValues } from '../query-timing.js';
import { geometricMean, mean, median, medianOf } from '../statistics.js';

export const order = 75;
export const defaultDatasets = ['vocabularies'];

const TOP = 20;
const PASSES_IN_RUN = 30;

/** From rare words to the commonest, and what is typed on the way to them. */
const QUERIES = [
  { text: 'volcano' },
  { text: 'person' },
  { text: 'unit' },
  { text: 'postal address' },
  { text: 'date of birth' },
  { text: 'the name of the organization' },
  { text: 'te', prefix: true },
  { text: 'temp', prefix: true },
  { text: 'organi', prefix: true },
  { text: 'creative wo', prefix: true },
];

const titleOf = ({ text, prefix }) => `"${text}${prefix ? '…' : ''}"`;

function literalsOf(dataset) {
  const objects = new Parser({ format: 'N-Quads' })
    .parse(dataset.bytes.toString())
    .map(({ object }) => object);
  const literals = objects.filter(({ termType }) => termType === 'Literal');
  return [...new Map(literals.map(({ id, value }) => [id, value])).values()];
}

/** Gives the page `bench.buildIndex()` and `bench.search(query)`, which resolves to the texts of the hits. */
function prepare(bench, top) {
  if (bench.engine === 'sixfold') {
    bench.buildIndex = () => bench.store.native.createTextIndex();
    bench.search = async ({ text, prefix }) => {
      const hits = await bench.store.native.search(text, { prefix }).limit(top).toArray();
      return hits.map(({ quad }) => quad.object.value);
    };
  } else {
    const documents = JSON.parse(bench.input).map((text, id) => ({ id, text }));
    const isLast = (_, at, words) => at === words.length - 1;
    bench.buildIndex = () => bench.store.native.addAll(documents);
    bench.search = ({ text, prefix }) => {
      const hits = bench.store.native.search(text, { combineWith: 'AND', prefix: prefix ? isLast : false });
      return hits.slice(0, top).map(({ id }) => documents[id].text);
    };
  }
}

async function buildIndex(bench) {
  const bytes = async () => (await bench.store.native.stats?.())?.storedBytes;
  await bench.open();
  const before = await bytes();
  const { ms } = await bench.time(bench.buildIndex);
  return { ms, before, bytes: before && (await bytes()) - before };
}

async function openAndSearch(bench, query) {
  const opening = await bench.time(async () => {
    await bench.open();
    if (bench.engine !== 'sixfold') bench.buildIndex();
  });
  const { ms, result } = await bench.time(() => bench.search(query));
  return { ms: opening.ms + ms, openingMs: opening.ms, texts: result };
}

/** The first half of the passes warms up. */
async function searchAll(bench, { queries, passes }) {
  const results = queries.map(() => ({ times: [] }));
  for (let pass = -passes; pass < passes; pass++) {
    for (const [at, query] of queries.entries()) {
      const { ms, result } = await bench.time(() => bench.search(query));
      if (pass >= 0) results[at].times.push(ms);
      results[at].texts = result;
    }
  }
  return results;
}

/** The best hits with the class of each, in SPARQL, and the same hits from `search`. The two take turns. */
async function joinAll(bench, { queries, passes, top }) {
  const store = bench.store.native;
  const query = `PREFIX text: <http://jena.apache.org/text#>
    SELECT ?s ?text ?class { (?s ?score ?text) text:query (?words ${top}) . ?s a ?class } ORDER BY DESC(?score)`;
  const join = async ({ text, prefix }) => {
    const options = { bindings: { words: prefix ? `${text}*` : text }, unionDefaultGraph: true };
    return (await store.select(query, options).toArray()).map((row) => row.text.value);
  };
  const results = queries.map(() => [{ times: [] }, { times: [] }]);
  for (let pass = -passes; pass < passes; pass++) {
    for (const [at, words] of queries.entries()) {
      for (const [way, find] of [join, bench.search].entries()) {
        const { ms, result } = await bench.time(() => find(words));
        if (pass >= 0) results[at][way].times.push(ms);
        results[at][way].texts = result;
      }
    }
  }
  return results;
}

async function compareJoins(tab, { report, whole, runs }) {
  const options = { queries: QUERIES, passes: PASSES_IN_RUN * runs, top: TOP };
  const measured = await tab.measure('search-join', joinAll, options);
  measured.forEach(([{ texts }], at) => {
    checkHits(report, QUERIES[at], { 'text:query': texts });
    report.expect(`text:query finds ${titleOf(QUERIES[at])}`, texts.length > 0, true);
  });
  const [sixfold, search] = [0, 1].map((way) => measured.map((ways) => median(ways[way].times)));
  const row = { dataset: whole, peer: 'search', results: { sixfold, search }, must: 2 };
  report.add({ ...row, work: 'text:query and a join, warm: mean', figure: mean });
  report.add({ ...row, work: 'text:query and a join, warm: geometric mean', figure: geometricMean });
}

/** The two part and rank text in their own ways, so each hit is checked for the words, and the hits are counted. */
function checkHits(report, query, textsByEngine) {
  const fold = (text) => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  const fits = (text) => query.text.split(' ').every((word) => fold(text).includes(word));
  for (const [engine, texts] of Object.entries(textsByEngine)) {
    report.expect(
      `hits of ${engine} that lack a word of ${titleOf(query)}`,
      texts.filter((text) => !fits(text)).length,
      0,
    );
  }
  const { sixfold, minisearch } = textsByEngine;
  // A literal is one hit for MiniSearch, and one for each of its quads for Sixfold.
  if (sixfold && minisearch)
    report.expect(`Sixfold finds as many for ${titleOf(query)}`, sixfold.length >= minisearch.length, true);
}

export async function run({ rig, report, whole, runs }) {
  const engines = ['sixfold', 'minisearch'];
  const row = { dataset: whole, peer: 'minisearch' };
  // A store of its own, so that the other suites measure one without an index.
  const indexed = { name: `${whole.name}-indexed`, bytes: whole.bytes };
  const literals = { name: `${whole.name}-literals`, bytes: Buffer.from(JSON.stringify(literalsOf(whole))) };
  const inNewPage = (engine, work) => {
    const prepared = (tab) => tab.run(prepare, TOP).then(() => work(tab));
    if (engine === 'sixfold') return rig.withClosedStore(engine, indexed, prepared);
    return rig.withNoStore(engine, (tab) => rig.supply(tab, literals).then(() => prepared(tab)));
  };

  const measured = await rig.each(engines, (engine) =>
    inNewPage(engine, async (tab) => ({
      ...(await tab.measure('search-build', buildIndex)),
      warm: await tab.measure('search-warm', searchAll, { queries: QUERIES, passes: PASSES_IN_RUN * runs }),
    })),
  );
  report.add({ ...row, work: 'build the text index', results: measured, figure: ({ ms }) => ms });
  const space = { dataset: whole, results: measured, unit: 'bytes' };
  report.add({ ...space, work: 'pages of the text index', figure: ({ bytes }) => bytes });
  report.add({ ...space, work: 'pages of the store without it', figure: ({ before }) => before });

  const warm = mapValues(measured, (result) => result.warm.map(({ times }) => median(times)));
  QUERIES.forEach((query, at) => {
    checkHits(
      report,
      query,
      mapValues(measured, (result) => result.warm[at].texts),
    );
    report.add({
      ...row,
      work: `search ${titleOf(query)}, warm`,
      results: warm,
      figure: (times) => times[at],
    });
  });
  report.add({ ...row, work: 'search, warm: mean', results: warm, figure: mean, must: 2 });
  report.add({ ...row, work: 'search, warm: geometric mean', results: warm, figure: geometricMean, must: 2 });

  await rig.each(['sixfold'], (engine) =>
    inNewPage(engine, async (tab) => {
      await tab.run((bench) => bench.open());
      await compareJoins(tab, { report, whole, runs });
    }),
  );

  const query = QUERIES.find(({ text }) => text === 'postal address');
  const first = await rig.alternating(engines, runs, (engine) =>
    inNewPage(engine, (tab) => tab.measure('search-first', openAndSearch, query)),
  );
  checkHits(
    report,
    query,
    mapValues(first, ([{ texts }]) => texts),
  );
  report.add({
    ...row,
    work: 'new page: open, first search',
    results: first,
    figure: medianOf('ms'),
    must: 1 / 10,
  });
  report.add({
    ...row,
    work: 'of that, opening or rebuilding',
    results: first,
    figure: medianOf('openingMs'),
  });
}
