// Every quad as an array, and then every term of it read. The first scan in a new page is cold.
import { medianOf } from '../statistics.js';

export const order = 50;

async function scanAll(bench, isChecked) {
  const quads = await bench.time(() => bench.store.match());
  const terms = await bench.time(() => bench.holdQuads(quads.result));
  return {
    ms: quads.ms + terms.ms,
    unreadMs: quads.ms,
    answer: isChecked && bench.fingerprint(terms.result),
  };
}

const timeScans = (rig, engine, dataset, runs) =>
  rig.withLoadedStore(engine, dataset, async (tab) => {
    const scans = [await tab.measure(`scan-cold-${dataset.name}`, scanAll, true)];
    // A fingerprint takes longer than a scan, so only the first and the last get one.
    for (let run = 1; run <= runs; run++) {
      scans.push(await tab.measure(`scan-warm-${dataset.name}`, scanAll, run === runs));
    }
    return scans;
  });

const warm = (field) => (scans) => medianOf(field)(scans.slice(1));

export async function run({ rig, report, whole, slice, runs }) {
  const compare = async (peer, dataset, targets) => {
    const results = await rig.each(['sixfold', peer], (engine) => timeScans(rig, engine, dataset, runs));
    const checked = await rig.each(['sixfold', peer], (engine) =>
      results[engine].filter(({ answer }) => answer),
    );
    report.compareAnswers(`every quad of ${dataset.name}`, checked);
    const row = { dataset, peer, results };
    report.add({ ...row, work: 'every quad, cold', figure: ([cold]) => cold.ms });
    report.add({ ...row, work: 'every quad, warm', figure: warm('ms'), ...targets });
    return row;
  };

  const row = await compare('oxigraph', whole, { must: 1, aim: 0.3 });
  // Oxigraph's array holds handles into WebAssembly memory; this row shows how much of its time is reading them.
  report.add({ ...row, work: 'every quad, warm, no term read', figure: warm('unreadMs') });
  await compare('quadstore', slice);
}
