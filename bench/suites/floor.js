// Open, look-up and insert beside a worker that does next to nothing, which shows the platform's share of each.
import { median, medianOf } from '../statistics.js';
import { timeInserts } from './insert.js';
import { timeLookups } from './lookup.js';
import { timeOpen } from './open.js';

export const order = 95;
export const defaultDatasets = ['vocabularies'];

const ENGINES = ['sixfold', 'bare-worker'];

export async function run(context) {
  const { rig, report, whole, runs } = context;
  const add = (work, results, figure) =>
    report.add({ work, dataset: whole, peer: 'bare-worker', results, figure });

  const opens = await rig.alternating(ENGINES, runs, (engine) => timeOpen(rig, engine, whole));
  add('new page: open, first look-up', opens, medianOf('ms'));

  const lookups = await rig.alternating(ENGINES, runs, (engine) => timeLookups(rig, engine, whole, 1));
  add('quads of one subject, warm', lookups, (all) => median(all.flatMap(([, warm]) => warm.times)));

  const inserts = await rig.alternating(ENGINES, runs, (engine) =>
    timeInserts({ ...context, runs: 1 }, engine, whole),
  );
  add('one insert, awaited', inserts, (all) => median(all.flat()));
}
