// What a visit to an app that was built by Vite costs before its first answer, beside a worker that reads one record.
import { gzipSync } from 'node:zlib';
import { medianOf } from '../statistics.js';

export const order = 25;
export const defaultDatasets = ['vocabularies'];

/** A start is short and varies much, so it is run more often than other work. */
const RUNS_FACTOR = 5;

const QUESTIONS = [
  { question: 'pattern', title: 'pattern', time: { must: 4, aim: 2 }, size: { must: 75e3, aim: 50e3 } },
  {
    question: 'sparql',
    title: 'SPARQL query',
    time: { must: 5.5, aim: 3 },
    size: { must: 140e3, aim: 100e3 },
  },
];

const gzippedBytes = (scripts) =>
  scripts.reduce((sum, script) => sum + gzipSync(script, { level: 9 }).length, 0);

export async function run({ rig, report, whole, runs }) {
  const iri = whole.subjects[0];
  const { sixfold: expected } = await rig.each(['sixfold'], (engine) =>
    rig.withLoadedStore(engine, whole, (tab) =>
      tab.run((bench, iri) => bench.store.native.count(bench.factory.namedNode(iri)), iri),
    ),
  );
  await rig.each(['bare-worker'], (engine) => rig.visitApp(engine, whole, {}));

  for (const { question, title, time, size } of QUESTIONS) {
    const results = await rig.alternating(['sixfold', 'bare-worker'], runs * RUNS_FACTOR, (engine) =>
      rig.visitApp(engine, whole, { question, iri }),
    );
    for (const { count } of results.sixfold ?? [])
      report.expect(`rows of the first ${title}`, count, expected);
    const row = { dataset: whole, results };
    report.add({
      ...row,
      ...time,
      work: `open, first ${title}`,
      peer: 'bare-worker',
      figure: medianOf('ms'),
    });
    report.add({
      ...row,
      ...size,
      work: `gzipped script for the first ${title}`,
      figure: ([{ scripts }]) => gzippedBytes(scripts),
      unit: 'bytes',
      absolute: true,
    });
  }
}
