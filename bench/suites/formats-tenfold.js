// Sixfold's time and memory for a load and a dump in each format, on ten copies of a part of the shop against one.
// A load reads a Blob and a dump is streamed, as they would be for a large file. Each figure is of one run.
import { tenfold } from '../datasets/tenfold.js';
import { peakWorkerMemory } from '../rig/worker-memory.js';
import { documentsOf } from './formats.js';

export const order = 96;
export const defaultDatasets = ['shop'];
export const onRequest = true;

const BASE_QUADS = 20_000;
const BASE = 'on one copy';

async function load({ store, input, time }, format) {
  const { ms, result } = await time(() => store.native.load(input, { format }));
  return { ms, count: result };
}

async function dump({ store, time }, format) {
  const { ms } = await time(() => store.native.dump({ format }).pipeTo(new WritableStream()));
  return ms;
}

/** Sampling the memory slows the worker, so the times come from a store of their own. */
async function measure({ rig, report }, engine, document) {
  const { name, format, quadCount } = document;
  const withInput = (work) =>
    rig.withEmptyStore(engine, async (tab) => {
      await rig.supply(tab, document, 'blob');
      return work(tab);
    });
  const times = await withInput(async (tab) => {
    const { ms, count } = await tab.measure(`load-${name}`, load, format);
    report.expect(`quads loaded from ${name}`, count, quadCount);
    return { load: ms, dump: await tab.measure(`dump-${name}`, dump, format) };
  });
  const peaks = await withInput(async (tab) => {
    const loading = await peakWorkerMemory(tab.page, () => tab.run(load, format));
    // A new worker, so that what the load left behind is not counted against the dump.
    await tab.run(async (bench) => (await bench.store.close(), bench.open()));
    return { load: loading, dump: await peakWorkerMemory(tab.page, () => tab.run(dump, format)) };
  });
  return { times, peaks };
}

async function measureGrowth(context, engine) {
  const small = context.whole.head(BASE_QUADS, `${context.whole.name}-head`);
  const large = tenfold(small);
  const [ones, tens] = [small, large].map(documentsOf);
  for (const [at, { title }] of ones.entries()) {
    const results = {
      [BASE]: await measure(context, engine, ones[at]),
      [engine]: await measure(context, engine, tens[at]),
    };
    const row = { dataset: large, peer: BASE, results, must: 13, aim: 10 };
    for (const step of ['load', 'dump']) {
      context.report.add({ ...row, work: `${step} ${title} (one run)`, figure: ({ times }) => times[step] });
      const work = `worker's peak memory in a ${step} of ${title}`;
      context.report.add({ ...row, work, unit: 'bytes', figure: ({ peaks }) => peaks[step] });
    }
  }
}

export const run = (context) => context.rig.each(['sixfold'], (engine) => measureGrowth(context, engine));
