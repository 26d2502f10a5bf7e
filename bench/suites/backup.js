// A backup of a loaded store, and its restore into a new origin. As in a load, the page holds the input beforehand.
import { medianOf } from '../statistics.js';
import { timeLoad } from './load.js';

export const order = 15;

async function makeBackup({ store, time }) {
  const { ms, result } = await time(() => new Response(store.native.backup()).blob());
  const reader = new FileReader();
  await new Promise((loaded) => ((reader.onload = loaded), reader.readAsDataURL(result)));
  return { ms, base64: reader.result.split(',')[1] };
}

/** The time includes starting a worker, creating the database and closing it, which a load's does not. */
async function restoreInput(bench) {
  const bytes = await bench.input.arrayBuffer();
  const { ms } = await bench.time(() => bench.restore(bytes));
  await bench.open();
  return { ms, answer: { count: await bench.store.count() } };
}

export async function run({ rig, report, whole, runs }) {
  const { sixfold: backups } = await rig.alternating(['sixfold'], runs, (engine) =>
    rig.withLoadedStore(engine, whole, (tab) => tab.measure(`backup-${whole.name}`, makeBackup)),
  );
  if (!backups) return;
  const file = { name: `${whole.name}-backup`, bytes: Buffer.from(backups[0].base64, 'base64') };
  const results = { sixfold: [], 'its load': [] };
  for (let run = 0; run < runs; run++) {
    const restored = await rig.withNoStore('sixfold', async (tab) => {
      await rig.supply(tab, file, 'blob');
      return tab.run(restoreInput);
    });
    const loaded = await timeLoad(rig, 'sixfold', whole);
    report.expect(`quads in the restored ${whole.name}`, restored.answer.count, loaded.answer.count);
    results.sixfold.push(restored);
    results['its load'].push(loaded);
  }
  const row = { dataset: whole, figure: medianOf('ms') };
  report.add({ ...row, work: 'restore a backup', peer: 'its load', results, must: 0.4, aim: 0.2 });
  report.add({ ...row, work: 'make a backup', results: { sixfold: backups } });
  report.add({
    work: 'size of a backup',
    dataset: whole,
    results: { sixfold: file.bytes.length },
    unit: 'bytes',
  });
}
