// Sixfold on ten distinct copies of a dataset, against itself on one. Both are loaded from a Blob, as
// a file of that size would be.
import { tenfold } from '../datasets/tenfold.js';
import { longestTask } from '../rig/longest-task.js';
import { settle } from '../rig/tab.js';
import { peakWorkerMemory } from '../rig/worker-memory.js';
import { median, medianOf } from '../statistics.js';
import { timeInserts } from './insert.js';
import { timeLoad } from './load.js';
import { timeLookups } from './lookup.js';
import { timeOpen } from './open.js';

export const order = 95;
export const defaultDatasets = ['vocabularies'];
export const onRequest = true;

const BASE = 'on one copy';
/** What counts as "no slower", given the noise between two runs of the same work. */
const FLAT = 1.2;
const SMALL_CACHE_BYTES = 8 * 2 ** 20;

const measureMemory = (rig, engine, dataset) =>
  rig.withEmptyStore(engine, async (tab) => {
    await rig.supply(tab, dataset, 'blob');
    return peakWorkerMemory(tab.page, () => tab.run((bench) => bench.store.load(bench.input)));
  });

const measureTask = (rig, engine, dataset) =>
  rig.withEmptyStore(engine, async (tab) => {
    await rig.supply(tab, dataset, 'blob');
    await settle(tab.page);
    return longestTask(tab.page, () => tab.run((bench) => bench.store.load(bench.input)));
  });

const measureGap = (rig, engine, dataset) =>
  rig.withEmptyStore(engine, async (tab) => {
    await rig.supply(tab, dataset, 'blob');
    return tab.run((bench) => bench.longestGap(() => bench.store.load(bench.input)));
  });

async function measureGrowth(context, engine, large) {
  const { rig, report, whole, runs } = context;
  const cache = rig.cacheBytes ? `, ${rig.cacheBytes / 2 ** 20} MiB cache` : '';

  /** Measures both sizes in turns, adds the row, and resolves to the first result for each. */
  const compare = async (row, rounds, measure) => {
    const results = { [BASE]: [], [engine]: [] };
    for (let round = 0; round < rounds; round++) {
      results[BASE].push(await measure(whole));
      results[engine].push(await measure(large));
    }
    report.add({ ...row, work: row.work + cache, dataset: large, peer: BASE, results });
    return [results[BASE][0], results[engine][0]];
  };

  const load = { work: 'load, Blob to committed', figure: medianOf('ms'), must: 13, aim: 10 };
  const [one, ten] = await compare(load, runs, (dataset) => timeLoad(rig, engine, dataset, 'blob'));
  report.expect(`quads in ${large.name}`, ten.answer.count, 10 * one.answer.count);

  await rig.fill(engine, large, 'blob');
  const flat = { must: 2, aim: FLAT };
  const open = { ...flat, work: 'new page: open, first look-up', figure: medianOf('ms') };
  await compare(open, runs, (dataset) => timeOpen(rig, engine, dataset));

  const lookup = { ...flat, work: 'quads of one subject, warm', figure: ([[, warm]]) => median(warm.times) };
  const [[few], [many]] = await compare(lookup, 1, (dataset) => timeLookups(rig, engine, dataset, runs));
  report.expect(`quads looked up in ${large.name}`, many.answer.count, few.answer.count);

  const insert = { ...flat, work: 'one insert, awaited', figure: ([times]) => median(times) };
  await compare(insert, 1, (dataset) => timeInserts(context, engine, dataset));

  const memory = { work: "worker's peak memory in a load", unit: 'bytes', absolute: true, must: 400e6 };
  await compare({ ...memory, figure: median }, 1, (dataset) => measureMemory(rig, engine, dataset));

  const task = { work: "page's longest task in a load", must: 16, figure: median };
  await compare(task, 1, (dataset) => measureTask(rig, engine, dataset));

  const gap = { work: "page's longest wait for a timer in a load", absolute: true, figure: median };
  await compare(gap, 1, (dataset) => measureGap(rig, engine, dataset));
}

export async function run(context) {
  const { rig, whole } = context;
  const large = tenfold(whole);
  for (const cacheBytes of [SMALL_CACHE_BYTES, undefined]) {
    rig.cacheBytes = cacheBytes;
    await rig.each(['sixfold'], (engine) => measureGrowth(context, engine, large));
  }
}
