// The longest that the page's thread is held during a load and a scan, in runs apart from the timed ones.
import { medianOf } from '../statistics.js';

export const order = 60;
export const defaultDatasets = ['vocabularies'];

const watchLoad = (bench) => bench.longestGap(() => bench.store.load(bench.input));
const watchScan = (bench) => bench.longestGap(() => bench.store.match());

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
  const row = { dataset: whole, peer: 'oxigraph', results, absolute: true, must: 50, aim: 16 };
  report.add({ ...row, work: "page's longest task in a load", figure: medianOf('load') });
  report.add({ ...row, work: "page's longest task in a scan", figure: medianOf('scan') });
}
