// Runs the W3C test suites against the built package:
// `RDF_TESTS=<folder> JSON_LD_TESTS=<folder> npm run conformance [-- <filter>]`.
import { EXCEPTIONS } from './exceptions.js';
import { checkTestFolder } from './files.js';
import { readJsonLdSuite } from './json-ld.js';
import { readManifest, regimesOf } from './manifest.js';
import { withPackage } from './package.js';
import { AGREEMENT_NAME, checkParserAgreement } from './parser-agreement.js';
import { runTest } from './run-test.js';
import { SUITES } from './suites.js';
import { Tally } from './tally.js';

/** Only the tests whose name, such as `sparql/sparql11/bind#bind01`, holds this. */
const [filter = ''] = process.argv.slice(2);

async function readSuites() {
  checkTestFolder();
  const suites = [];
  for (const { title, manifest, regime, size } of SUITES) {
    const tests = (await readManifest(manifest)).filter(
      ({ entry }) => !regime || regimesOf(entry).includes(regime),
    );
    if (tests.length !== size) throw new Error(`${title} has ${tests.length} tests, not ${size}.`);
    suites.push({ title, tests });
  }
  const jsonLd = readJsonLdSuite();
  if (jsonLd) suites.push(jsonLd);
  else console.log('JSON_LD_TESTS is not set, so the JSON-LD suite is not run.');
  const names = suites.flatMap(({ tests }) => tests.map(({ name }) => name));
  const unknown = [...EXCEPTIONS.keys()].filter(
    (name) => !names.includes(name) && (jsonLd || !name.startsWith('json-ld/')),
  );
  if (unknown.length > 0) throw new Error(`The exceptions name no test: ${unknown.join(', ')}.`);
  if (![...names, AGREEMENT_NAME].some((name) => name.includes(filter)))
    throw new Error(`No test's name holds "${filter}".`);
  return suites;
}

const suites = await readSuites().catch((error) => {
  console.error(error.message);
  process.exit(1);
});

const total = new Tally();
await withPackage(async (sixfold) => {
  for (const { title, tests } of suites) {
    const tally = new Tally();
    for (const test of tests.filter(({ name }) => name.includes(filter))) {
      const problem = tally.add(await runTest(test, sixfold), EXCEPTIONS.has(test.name));
      if (problem) console.log(`FAIL ${test.name}\n${problem.replace(/^/gm, '    ')}`);
    }
    if (tally.size > 0) console.log(`${title}: ${tally}`);
    total.merge(tally);
  }
});
if (AGREEMENT_NAME.includes(filter)) total.failed += await checkParserAgreement();
if (total.excepted > 0) console.log(`${total.excepted} excepted, with reasons in conformance/exceptions.js`);
console.log(`${total.passed} passed, ${total.failed} failed`);
process.exit(total.failed > 0 ? 1 : 0);
