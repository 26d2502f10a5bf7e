// From text that the page holds to a committed store. Every load is cold: a new page and an empty store.
import { medianOf } from '../statistics.js';

export const order = 10;

async function loadInput(bench) {
  const { ms } = await bench.time(() => bench.store.load(bench.input));
  return ms;
}

export const timeLoad = (rig, engine, dataset, form) =>
  rig.withEmptyStore(engine, async (tab) => {
    await rig.supply(tab, dataset, form);
    const ms = await tab.measure(`load-${dataset.name}`, loadInput);
    return { ms, answer: { count: await tab.run(({ store }) => store.count()) } };
  });

export async function run({ rig, report, whole, slice, runs }) {
  const work = 'load, text to committed';
  const figure = medianOf('ms');

  const results = await rig.alternating(['sixfold', 'oxigraph'], runs, (engine) =>
    timeLoad(rig, engine, whole),
  );
  report.compareAnswers(`load of ${whole.name}`, results);
  report.add({ work, dataset: whole, peer: 'oxigraph', results, figure, must: 1, aim: 0.6 });

  // quadstore is too slow to load more than once, so its figure is that of the store which later suites use.
  const once = await rig.each(['quadstore'], async (engine) => [await rig.fill(engine, slice)]);
  if (!once.quadstore) return;
  const ours = await rig.alternating(['sixfold'], runs, (engine) => timeLoad(rig, engine, slice));
  const onSlice = { ...ours, ...once };
  report.add({
    work: `${work} (peer: one run)`,
    dataset: slice,
    peer: 'quadstore',
    results: onSlice,
    figure,
  });
}
