// The quads of one subject, for a sample of subjects, one after another. The first pass in a new page is cold.
import { median } from '../statistics.js';

export const order = 40;

/** One look-up is over so soon that it takes thousands to outlast a hiccup of the machine. */
const PASSES_IN_RUN = 5;

async function lookUpAll(bench, { iris, passes }) {
  const subjects = iris.map((iri) => bench.factory.namedNode(iri));
  const times = [];
  let rows;
  for (let pass = 0; pass < passes; pass++) {
    rows = [];
    for (const subject of subjects) {
      const { ms, result } = await bench.time(async () => bench.holdQuads(await bench.store.match(subject)));
      times.push(ms);
      rows.push(result);
    }
  }
  return { times, answer: bench.fingerprint(rows.flat()) };
}

/** Resolves to the cold result and the warm one. */
export const timeLookups = (rig, engine, dataset, runs) =>
  rig.withLoadedStore(engine, dataset, async (tab) => {
    const measure = (state, passes) =>
      tab.measure(`lookup-${state}-${dataset.name}`, lookUpAll, { iris: dataset.subjects, passes });
    return [await measure('cold', 1), await measure('warm', PASSES_IN_RUN * runs)];
  });

export async function run({ rig, report, whole, slice, runs }) {
  const compare = async (peer, dataset, targets) => {
    const results = await rig.each(['sixfold', peer], (engine) => timeLookups(rig, engine, dataset, runs));
    report.compareAnswers(`look-ups in ${dataset.name}`, results);
    const row = { dataset, peer, results };
    report.add({ ...row, work: 'quads of one subject, cold', figure: ([cold]) => median(cold.times) });
    report.add({
      ...row,
      work: 'quads of one subject, warm',
      figure: ([, warm]) => median(warm.times),
      ...targets,
    });
  };

  await compare('quadstore', slice, { must: 1 / 4, aim: 1 / 10 });
  await compare('oxigraph', whole);
}
