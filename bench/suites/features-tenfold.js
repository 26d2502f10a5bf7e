// Collections, undo and sync at their usual size and at ten times that. Work that is the same at both sizes should take
// the same time, and work on everything ten times as long.
import { WORKLOADS } from '../workloads/index.js';
import { medianOf } from '../statistics.js';

export const order = 97;
export const defaultDatasets = ['shop'];
export const hasOwnData = true;
export const onRequest = true;

const BASE = 'at a tenth';
/** Sorting and a cache that no longer holds everything add a little to either. */
const LIMITS = { flat: 3, linear: 15 };

export async function run({ rig, report, runs, options }) {
  if (!options.engines.includes('sixfold')) return;
  for (const { name, size, unit, work } of WORKLOADS) {
    if (options.workloads && !options.workloads.includes(name)) continue;
    const results = { [BASE]: [], sixfold: [] };
    for (let run = 0; run < runs; run++) {
      for (const [key, count] of Object.entries({ [BASE]: size, sixfold: 10 * size })) {
        const rows = await rig.withEmptyStore('sixfold', (tab) =>
          tab.measure(`${name}-${count}`, work, count),
        );
        for (const { title, actual, expected } of rows)
          report.expect(`${title} at ${count}`, actual, expected);
        results[key].push(rows);
      }
    }
    const dataset = { name: `${(10 * size).toLocaleString('en')} ${unit}` };
    results.sixfold[0].forEach(({ title, growth }, at) => {
      const figure = (all) => medianOf('ms')(all.map((rows) => rows[at]));
      report.add({ work: title, dataset, peer: BASE, results, figure, must: LIMITS[growth] });
    });
  }
}
