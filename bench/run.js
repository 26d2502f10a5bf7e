// Measures Sixfold and its peers in Chromium and prints a table of ratios. `--help` lists the flags.
import { chooseDatasets } from './datasets/choose.js';
import { readOptions } from './options.js';
import { describeSetting } from './report/setting.js';
import { Report } from './report/report.js';
import { Rig } from './rig/rig.js';
import { findSuites } from './find-suites.js';

const options = readOptions(await findSuites());
const datasets = chooseDatasets(options);
const report = new Report();
const rig = await Rig.start(options);

const done = new Set();
try {
  for (const { whole, slice } of datasets) {
    for (const suite of options.suites) {
      if (!(options.datasets ?? suite.defaultDatasets ?? [whole.name]).includes(whole.name)) continue;
      if (suite.hasOwnData && done.has(suite)) continue;
      done.add(suite);
      const start = performance.now();
      await suite.run({ rig, report, whole, slice, runs: options.runs, options });
      console.error(
        `${suite.name} on ${whole.name} took ${Math.round((performance.now() - start) / 1000)} s`,
      );
    }
  }
} finally {
  // What was measured before a failure is still worth reading.
  console.log(`\n${describeSetting(rig.browserVersion, datasets, options)}\n\n${report.toMarkdown()}`);
  if (rig.profiler) console.log(`\n${rig.profiler.toMarkdown()}`);
  await rig.close();
}

// A missed target is a finding; only a wrong answer is a failure.
if (report.hasWrongAnswers) process.exitCode = 1;
