// Whether a store that has been written to for long, and never compacted, is as small and as quick as a fresh one.
import { Dataset } from '../datasets/dataset.js';
import { median, medianOf } from '../statistics.js';
import { timeLookups } from './lookup.js';
import { timeOpen } from './open.js';
import { measureSpace } from './space.js';

export const order = 97;
export const defaultDatasets = ['vocabularies'];
export const onRequest = true;

const QUADS = 100_000;
const REPLACEMENTS = 50;
const FRESH = 'a fresh load';

/** Each round has subjects and literals of its own. */
async function replaceGraph({ store: { native }, factory }, { quads, rounds }) {
  const graph = factory.namedNode('http://bench.example/graph');
  for (let round = 100 - rounds; round < 100; round++) {
    const line = (_, at) =>
      `<http://bench.example/${round}/item${at >> 2}> <http://bench.example/p${at % 4}> "Value ${at} of ${round}" .\n`;
    const text = Array.from({ length: quads }, line).join('');
    await native.transaction(async (tx) => {
      await tx.removeMatching(null, null, null, graph);
      await tx.load(text, { format: 'ntriples', graph });
    });
  }
}

async function insertOneByOne({ store, input }) {
  const { parse } = await import('sixfold/formats');
  for await (const quad of parse(input, { format: 'nquads' })) await store.insert(quad);
}

/** Read from IndexedDB itself, since `stats()` would not count a page that had leaked. */
async function recordBytes() {
  const settled = (request) =>
    new Promise((resolve, reject) => {
      request.onsuccess = () => resolve(request.result);
      request.onerror = () => reject(request.error);
    });
  let bytes = 0;
  for (const { name } of await indexedDB.databases()) {
    if (name.startsWith('sixfold-scratch:')) continue;
    const database = await settled(indexedDB.open(name));
    for (const store of database.objectStoreNames) {
      const records = await settled(database.transaction(store).objectStore(store).getAll());
      for (const record of records)
        bytes += record.byteLength ?? record.size ?? JSON.stringify(record).length;
    }
    database.close();
  }
  return bytes;
}

const countIn = (rig, engine, dataset) =>
  rig.withLoadedStore(engine, dataset, (tab) => tab.run(({ store }) => store.count()));

async function measureReplacing({ rig, report }, engine, quads) {
  const spaceAfter = async (rounds) => {
    const dataset = { name: `graph of ${quads.toLocaleString('en')}, loaded ${rounds} times` };
    await rig.fillWith(engine, dataset, (tab) => tab.run(replaceGraph, { quads, rounds }));
    await rig.restartBrowser();
    report.expect(`quads in the ${dataset.name}`, await countIn(rig, engine, dataset), quads);
    const records = await rig.withLoadedStore(engine, dataset, (tab) => tab.run(recordBytes));
    return { dataset, records, files: await measureSpace(rig, engine, dataset) };
  };
  const [fresh, worn] = [await spaceAfter(1), await spaceAfter(1 + REPLACEMENTS)];
  const works = { records: 'bytes in all records', files: 'space that the browser counts' };
  for (const [figure, work] of Object.entries(works)) {
    const results = { [FRESH]: fresh[figure], [engine]: worn[figure] };
    report.add({ work, dataset: worn.dataset, peer: FRESH, results, unit: 'bytes', must: 2 });
  }
}

async function measureInserting({ rig, report, runs }, engine, fresh) {
  const worn = new Dataset(`${fresh.name}-by-inserts`, fresh.bytes, fresh.subjects);
  await rig.fillWith(engine, worn, async (tab) => {
    await rig.supply(tab, worn);
    await tab.run(insertOneByOne);
  });
  report.expect(`quads in ${worn.name}`, await countIn(rig, engine, worn), await countIn(rig, engine, fresh));

  const compare = async (work, figure, measure) => {
    const results = { [FRESH]: [], [engine]: [] };
    for (let run = 0; run < runs; run++) {
      results[FRESH].push(await measure(fresh));
      results[engine].push(await measure(worn));
    }
    report.add({ work, dataset: worn, peer: FRESH, results, figure, must: 2 });
  };
  await compare('new page: open, first look-up', medianOf('ms'), (dataset) => timeOpen(rig, engine, dataset));
  await compare(
    'quads of one subject, warm',
    (pages) => median(pages.flatMap(([, warm]) => warm.times)),
    (dataset) => timeLookups(rig, engine, dataset, 1),
  );
}

export function run(context) {
  const part = context.whole.head(QUADS, `${context.whole.name}-${QUADS}`);
  return context.rig.each(['sixfold'], async (engine) => {
    await measureReplacing(context, engine, part.quadCount);
    await measureInserting(context, engine, part);
  });
}
