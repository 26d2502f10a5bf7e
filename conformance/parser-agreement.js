/** Gives the suites' SPARQL requests, and seeded mutations of them, to the parser and to Traqula. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { fromRoot } from '../scripts/root.js';
import { Random } from '../test/model/random.js';
import { mutant } from '../test/sparql/syntax/mutations.js';
import { compareWithTraqula } from '../test/sparql/syntax/oracle.js';
import { readText, ROOT_IRI } from './files.js';

export const AGREEMENT_NAME = 'parser-agreement';

const MUTANTS_PER_SEED = 20_000;
const MOST_PROBLEMS_SHOWN = 10;

/** Prints what it finds, and returns the number of disagreements that no known departure of Traqula explains. */
export async function checkParserAgreement() {
  const seeds = Number(process.env.SYNTAX_SEEDS ?? 2);
  if (!Number.isInteger(seeds) || seeds < 0) throw new Error('SYNTAX_SEEDS must be a whole number.');
  const { parseRequest } = await importParser();
  const requests = readRequests();
  const departures = new Map();
  let accepted = 0;
  let problems = 0;
  const compare = (request) => {
    const outcome = compareWithTraqula(parseRequest, request);
    const { departure, problem } = outcome;
    if (outcome.accepted) accepted++;
    if (departure) departures.set(departure, (departures.get(departure) ?? 0) + 1);
    if (problem && ++problems <= MOST_PROBLEMS_SHOWN)
      console.log(`FAIL ${AGREEMENT_NAME}, from ${request.baseIri}\n${problem.replace(/^/gm, '    ')}`);
  };
  requests.forEach(compare);
  for (let seed = 1; seed <= seeds; seed++) {
    const random = new Random(seed);
    for (let count = 0; count < MUTANTS_PER_SEED; count++) compare(mutant(random, requests));
  }
  console.log(
    `Agreement with Traqula: ${requests.length} requests and ${seeds * MUTANTS_PER_SEED} mutants, ` +
      `${accepted} valid, ${problems} unexplained`,
  );
  for (const [name, count] of departures) console.log(`    ${count} where Traqula ${name}`);
  return problems;
}

/** The package does not export the parser, and running each mutant on a store would take far longer. */
async function importParser() {
  const { outputFiles } = await build({
    entryPoints: [fromRoot('src/sparql/syntax/parse.ts')],
    bundle: true,
    format: 'esm',
    write: false,
  });
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
}

function readRequests() {
  return readdirSync(join(process.env.RDF_TESTS, 'sparql'), { recursive: true })
    .filter((path) => /\.r[qu]$/.test(path))
    .map((path) => `${ROOT_IRI}sparql/${path.replaceAll('\\', '/')}`)
    .sort()
    .map((baseIri) => ({ text: readText(baseIri), baseIri }));
}
