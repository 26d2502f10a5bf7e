// One quad with a new subject and a new literal, many times: each awaited until it is committed, or all at once.
import { mean, median } from '../statistics.js';

export const order = 90;
export const defaultDatasets = ['vocabularies'];

const INSERTS_IN_RUN = 200;
const BURST = 5000;

function makeQuads(bench, count) {
  const { factory } = bench;
  const predicate = factory.namedNode('http://bench.example/note');
  bench.inserted = Array.from({ length: count }, (_, at) =>
    factory.quad(
      factory.namedNode(`http://bench.example/item/${at}`),
      predicate,
      factory.literal(`Note number ${at}`),
    ),
  );
}

async function insertInTurn(bench) {
  const times = [];
  for (const added of bench.inserted) times.push((await bench.time(() => bench.store.insert(added))).ms);
  return times;
}

async function insertAtOnce({ inserted, store, time }) {
  return [(await time(() => Promise.all(inserted.map((added) => store.insert(added))))).ms];
}

async function removeAll({ store, inserted }) {
  for (const quad of inserted) await store.remove(quad);
}

/** Resolves to the time of each insert. Without a dataset the store starts empty. */
export function timeInserts(
  { rig, report, runs },
  engine,
  dataset,
  count = INSERTS_IN_RUN * runs,
  insert = insertInTurn,
) {
  const name = dataset?.name ?? 'empty';
  const work = async (tab) => {
    const countQuads = () => tab.run(({ store }) => store.count());
    const before = await countQuads();
    await tab.run(makeQuads, count);
    const times = await tab.measure(`insert${insert === insertAtOnce ? '-at-once' : ''}-${name}`, insert);
    report.expect(`quads in ${engine} after inserts into ${name}`, await countQuads(), before + count);
    await tab.run(removeAll);
    return times;
  };
  return dataset ? rig.withLoadedStore(engine, dataset, work) : rig.withEmptyStore(engine, work);
}

export async function run(context) {
  const { rig, report, whole, slice } = context;
  const time = (engines, dataset) => rig.each(engines, (engine) => timeInserts(context, engine, dataset));
  const work = 'one insert, awaited';

  const onSlice = await time(['sixfold', 'quadstore'], slice);
  report.add({ work, dataset: slice, peer: 'quadstore', results: onSlice, figure: median, must: 1 });

  const onWhole = slice === whole ? onSlice : await time(['sixfold'], whole);
  const row = { dataset: whole, peer: 'indexeddb', results: { ...onWhole, ...(await time(['indexeddb'])) } };
  report.add({ ...row, work, figure: median, aim: 1.3 });
  // A median hides the occasional insert that pays for housekeeping.
  report.add({ ...row, work: `${work}, mean`, figure: mean });

  const total = async (insert) =>
    (await timeInserts(context, 'sixfold', whole, BURST, insert)).reduce((sum, ms) => sum + ms);
  const { sixfold: bursts } = await rig.alternating(['sixfold'], context.runs, async () => [
    await total(insertAtOnce),
    await total(insertInTurn),
  ]);
  if (!bursts) return;
  report.add({
    work: '5,000 inserts under one Promise.all',
    dataset: whole,
    peer: 'in turn',
    results: { sixfold: bursts.map(([atOnce]) => atOnce), 'in turn': bursts.map(([, inTurn]) => inTurn) },
    figure: median,
    must: 0.1,
    aim: 0.03,
  });
}
