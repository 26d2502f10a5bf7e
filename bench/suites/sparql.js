// Each query in a page of its own, from its text until every term of its rows is read. The first run there is cold:
// the store is open, and for Oxigraph loaded, but has answered nothing. Later runs are warm.
import { ABORT, QUERY_SETS } from '../query-sets.js';
import { checkAnswers, limitOf, mapValues, timeQuery, WARM } from '../query-timing.js';
import { geometricMean, medianOf } from '../statistics.js';

export const order = 70;

/** For each dataset, a pattern that matches all its quads. */
const EVERY_QUAD = {
  vocabularies: (n) => `GRAPH ?g${n} { ?s${n} ?p${n} ?o${n} }`,
  shop: (n) => `?s${n} ?p${n} ?o${n} .`,
};

const watchQuery = (bench, text) => bench.longestGap(() => bench.store.select(text));

const measureQuery = (rig, engine, dataset, query) =>
  rig.withLoadedStore(engine, dataset, async (tab) => {
    const measure = (state, step, argument) => tab.measure(`sparql-${state}-${query.name}`, step, argument);
    await tab.run((bench) => bench.store.importQueryEngine?.());
    const cold = await measure('cold', timeQuery, { query, ...WARM, warmUps: 0, repeats: 1 });
    const warm = await measure('warm', timeQuery, { query, ...WARM });
    return { cold, warm, gap: await measure('blocking', watchQuery, query.text) };
  });

const timeOf = (state, field) => (pages) => medianOf(field)(pages.flatMap((page) => page[state].runs));

/** `measured` has `{ query, results }` for each query. */
function addRows(report, dataset, peer, measured) {
  const overAll = (combine, figure) =>
    mapValues(measured[0].results, (_, engine) =>
      combine(measured.map(({ results }) => figure(results[engine]))),
    );

  function addTimes(state, figure, { each, mean } = {}) {
    for (const { query, results } of measured) {
      const must = each && results[peer] && limitOf(figure(results[peer]));
      report.add({ dataset, peer, work: `query ${query.name}, ${state}`, results, figure, must });
    }
    // The ratio of two geometric means is the geometric mean of the ratios.
    const work = `**geometric mean of ${measured.length}, ${state}**`;
    report.add({ dataset, peer, work, results: overAll(geometricMean, figure), ...mean });
  }

  const hasTargets = peer === 'oxigraph';
  addTimes('warm', timeOf('warm', 'ms'), hasTargets ? { each: true, mean: { must: 0.5, aim: 0.25 } } : {});
  // Oxigraph's rows hold handles into WebAssembly memory; these rows show how much of its time is reading them.
  if (hasTargets) addTimes('warm, no term read', timeOf('warm', 'unreadMs'));
  addTimes('cold', timeOf('cold', 'ms'));
  if (!hasTargets) return;
  const results = overAll((gaps) => Math.max(...gaps), medianOf('gap'));
  report.add({
    dataset,
    peer,
    work: "page's longest task in a query",
    results,
    absolute: true,
    must: 16,
  });
}

async function abortQuery(bench, text) {
  const controller = new AbortController();
  const rows = bench.store.native.select(text, { signal: controller.signal }).toArray();
  const outcome = rows.then(
    () => 'an answer',
    (error) => error.code,
  );
  await new Promise((resolve) => setTimeout(resolve, 500));
  const { ms, result } = await bench.time(() => (controller.abort(), outcome));
  // A rejection alone would not show that the worker is free again.
  const next = await bench.time(() => bench.store.count());
  return { ms, nextMs: ms + next.ms, outcome: result };
}

async function measureAbort(rig, report, dataset, runs) {
  // The filter needs all three patterns and passes nothing, so there is no row to wait for and no short cut.
  const patterns = [1, 2, 3].map(EVERY_QUAD[dataset.name]).join(' ');
  const text = `SELECT * { ${patterns} FILTER(CONCAT(STR(?p1), STR(?p2)) = STR(?p3)) }`;
  const results = await rig.alternating(['sixfold'], runs, (engine) =>
    rig.withLoadedStore(engine, dataset, (tab) =>
      tab.measure(`sparql-abort-${dataset.name}`, abortQuery, text),
    ),
  );
  for (const { outcome } of results.sixfold ?? [])
    report.expect('an aborted cross product', outcome, 'ABORTED');
  const row = { dataset, results, absolute: true, must: 100 };
  report.add({ ...row, work: 'cross product: abort to rejection', figure: medianOf('ms') });
  report.add({ ...row, work: 'cross product: abort to the next answer', figure: medianOf('nextMs') });
}

export async function run({ rig, report, whole, slice, runs, options }) {
  const isChosen = (name) => options.queries?.includes(name) ?? true;
  const queries = QUERY_SETS[whole.name].filter(({ name }) => isChosen(name));

  async function compare(peer, dataset) {
    const measured = [];
    for (const query of queries) {
      const results = await rig.alternating(['sixfold', peer], runs, (engine) =>
        measureQuery(rig, engine, dataset, query),
      );
      const answers = mapValues(results, (pages) => pages.flatMap(({ cold, warm }) => [cold, warm]));
      checkAnswers(report, dataset, query, answers, dataset === whole && options.quads === Infinity);
      measured.push({ query, results });
    }
    if (measured.length > 0) addRows(report, dataset, peer, measured);
  }

  await compare('oxigraph', whole);
  if (options.quadstoreSparql) await compare('quadstore', slice);
  if (isChosen(ABORT)) await measureAbort(rig, report, whole, runs);
}
