// The longest that the page's thread is held during a load and a scan, and that a read waits during a load, in
// runs apart from the timed ones.
import { median, medianOf } from '../statistics.js';

export const order = 60;
export const defaultDatasets = ['vocabularies'];

const watchLoad = (bench) => bench.longestGap(() => bench.store.load(bench.input));
const watchScan = (bench) => bench.longestGap(() => bench.store.match());

/** The longest that a small read waits for the worker, while one follows the other. */
async function readDuringLoad({ store, input, factory, time }) {
  let isLoading = true;
  const loading = store.load(input).finally(() => (isLoading = false));
  let longest = 0;
  while (isLoading) {
    longest = Math.max(longest, (await time(() => store.match(factory.namedNode('urn:absent')))).ms);
    await new Promise((resolve) => setTimeout(resolve, 4));
  }
  await loading;
  return longest;
}

const measureGaps = (rig, engine, dataset) =>
  rig.withEmptyStore(engine, async (tab) => {
    await rig.supply(tab, dataset);
    const load = await tab.measure(`blocking-load-${dataset.name}`, watchLoad);
    const scan = await tab.measure(`blocking-scan-${dataset.name}`, watchScan);
    return { load, scan };
  });

export async function run({ rig, report, whole, runs }) {
  const results = {
    ...(await rig.alternating(['sixfold'], runs, (engine) => measureGaps(rig, engine, whole))),
    // Oxigraph holds the thread throughout, which one run is enough to show.
    ...(await rig.alternating(['oxigraph'], 1, (engine) => measureGaps(rig, engine, whole))),
  };
  const row = { dataset: whole, peer: 'oxigraph', results, absolute: true, must: 16 };
  report.add({ ...row, work: "page's longest task in a load", figure: medianOf('load') });
  report.add({ ...row, work: "page's longest task in a scan", figure: medianOf('scan') });

  const waits = await rig.alternating(['sixfold'], runs, (engine) =>
    rig.withEmptyStore(engine, async (tab) => {
      await rig.supply(tab, whole);
      return tab.measure(`blocking-read-${whole.name}`, readDuringLoad);
    }),
  );
  report.add({ dataset: whole, work: "a read's longest wait during a load", results: waits, figure: median });
}
