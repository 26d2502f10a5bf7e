// In a new page, from the call that opens the store to the terms of one subject. That includes starting
// Sixfold's worker, and for Oxigraph loading the text again, but not importing either library.
import { medianOf } from '../statistics.js';

export const order = 30;
export const defaultDatasets = ['vocabularies'];

async function openAndLookUp(bench, iri) {
  const { ms, result } = await bench.time(async () => {
    await bench.open();
    if (bench.input) await bench.store.load(bench.input);
    return bench.holdQuads(await bench.store.match(bench.factory.namedNode(iri)));
  });
  return { ms, answer: bench.fingerprint(result) };
}

const measureIn = (tab, dataset, label) =>
  tab.measure(`${label}-${dataset.name}`, openAndLookUp, dataset.subjects[0]);

export const timeOpen = (rig, engine, dataset, label = 'open') =>
  rig.withClosedStore(engine, dataset, (tab) => measureIn(tab, dataset, label));

const timeReload = (rig, engine, dataset) =>
  rig.withNoStore(engine, async (tab) => {
    await rig.supply(tab, dataset);
    return measureIn(tab, dataset, 'open');
  });

export async function run({ rig, report, whole, runs }) {
  const row = { dataset: whole, peer: 'oxigraph', figure: medianOf('ms') };

  const results = await rig.alternating(['sixfold', 'oxigraph'], runs, (engine) =>
    engine === 'sixfold' ? timeOpen(rig, engine, whole) : timeReload(rig, engine, whole),
  );
  report.compareAnswers(`first look-up in ${whole.name}`, results);
  report.add({ ...row, work: 'new page: open, first look-up', results, must: 1 / 8, aim: 1 / 20 });

  const restarted = await rig.alternating(['sixfold'], runs, async (engine) => {
    await rig.restartBrowser();
    return timeOpen(rig, engine, whole, 'restart');
  });
  const cold = { ...results, ...restarted };
  report.compareAnswers(`first look-up in ${whole.name} after a restart`, cold);
  report.add({ ...row, work: 'the same after a browser restart', results: cold });
}
