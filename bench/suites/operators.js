// Queries on the shop that each stress one operator or family of functions, warm. One page runs them all, as an app's does.
import { OPERATOR_QUERIES } from '../query-sets.js';
import { checkAnswers, limitOf, mapValues, timeQuery, WARM } from '../query-timing.js';
import { geometricMean, medianOf } from '../statistics.js';

export const order = 72;
export const defaultDatasets = ['shop'];

const figure = (results) => medianOf('ms')(results.flatMap(({ runs }) => runs));

export async function run({ rig, report, whole: dataset, runs, options }) {
  const queries = OPERATOR_QUERIES.filter(({ name }) => options.queries?.includes(name) ?? true);
  if (dataset.name !== 'shop' || queries.length === 0) return;
  const peer = 'oxigraph';
  const pages = await rig.alternating(['sixfold', peer], runs, (engine) =>
    rig.withLoadedStore(engine, dataset, async (tab) => {
      const results = [];
      for (const query of queries)
        results.push(await tab.measure(`operator-${query.name}`, timeQuery, { query, ...WARM }));
      return results;
    }),
  );

  for (const [at, query] of queries.entries()) {
    const results = mapValues(pages, (own) => own.map((page) => page[at]));
    checkAnswers(report, dataset, query, results, options.quads === Infinity);
    const must = results[peer] && limitOf(figure(results[peer]));
    report.add({ dataset, peer, work: `operator ${query.name}, warm`, results, figure, must });
  }
  const means = mapValues(pages, (own) =>
    geometricMean(queries.map((_, at) => figure(own.map((page) => page[at])))),
  );
  const work = `**geometric mean of ${queries.length}, warm**`;
  report.add({ dataset, peer, work, results: means, must: 0.5, aim: 0.25 });
}
