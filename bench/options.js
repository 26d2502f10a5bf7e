import { parseArgs } from 'node:util';
import { DATASET_NAMES } from './datasets/choose.js';
import { ENGINES } from './engines.js';
import { QUERY_NAMES } from './query-sets.js';
import { WORKLOADS } from './workloads/index.js';

const WORKLOAD_NAMES = WORKLOADS.map(({ name }) => name);

const FLAGS = {
  only: { type: 'string' },
  tenfold: { type: 'boolean' },
  datasets: { type: 'string' },
  engines: { type: 'string' },
  runs: { type: 'string', default: '3' },
  quads: { type: 'string' },
  slice: { type: 'string', default: '20000' },
  'quadstore-whole': { type: 'boolean' },
  queries: { type: 'string' },
  workloads: { type: 'string' },
  'quadstore-sparql': { type: 'boolean' },
  profile: { type: 'boolean' },
  help: { type: 'boolean' },
};

const usage = (suiteNames) => `Usage: npm run bench -- [flags]

  --only a,b         suites: ${suiteNames.join(', ')}
                     (formats, dirty, wear and the tenfold ones take long, and run only when asked for)
  --tenfold          add the suites on ten times the data: tenfold, formats-tenfold and features-tenfold
  --datasets a,b     ${DATASET_NAMES.join(', ')} (default: each suite's own choice)
  --engines a,b      ${Object.keys(ENGINES).join(', ')} (default: all; with --profile, sixfold)
  --runs n           runs behind each median (default: ${FLAGS.runs.default})
  --quads n          cut each dataset to its first n quads, for a quick trial
  --slice n          compare with quadstore on the first n quads (default: ${FLAGS.slice.default})
  --quadstore-whole  compare with quadstore on whole datasets, which takes it many minutes each
  --queries a,b      of the suites sparql and operators: ${QUERY_NAMES.join(', ')}
  --workloads a,b    of the features-tenfold suite: ${WORKLOAD_NAMES.join(', ')}
  --quadstore-sparql run the queries on quadstore with Comunica too
  --profile          save CPU profiles of Sixfold's page and worker, and list the costliest functions`;

function count(flag, text) {
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`--${flag} takes a positive whole number, not "${text}".`);
  return Number(text);
}

function names(flag, text, known) {
  const chosen = text?.split(',');
  const unknown = chosen?.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`--${flag} does not know "${unknown}".`);
  return chosen;
}

function interpret(flags, suites) {
  const engines = Object.keys(ENGINES);
  const suiteNames = suites.map(({ name }) => name);
  const only = names('only', flags.only, suiteNames);
  const isChosen = ({ name, onRequest }) =>
    (flags.tenfold && name.endsWith('tenfold')) || (only ? only.includes(name) : !onRequest);

  return {
    suites: suites.filter(isChosen),
    datasets: names('datasets', flags.datasets, DATASET_NAMES),
    engines: names('engines', flags.engines, engines) ?? (flags.profile ? ['sixfold'] : engines),
    runs: count('runs', flags.runs),
    quads: flags.quads === undefined ? Infinity : count('quads', flags.quads),
    slice: flags['quadstore-whole'] ? Infinity : count('slice', flags.slice),
    queries: names('queries', flags.queries, QUERY_NAMES),
    workloads: names('workloads', flags.workloads, WORKLOAD_NAMES),
    quadstoreSparql: flags['quadstore-sparql'] ?? false,
    profile: flags.profile ?? false,
  };
}

/** The options of the command line. On `--help` or a bad flag it prints the usage and ends the process. */
export function readOptions(suites) {
  const help = usage(suites.map(({ name }) => name));
  try {
    const { values } = parseArgs({ options: FLAGS });
    if (!values.help) return interpret(values, suites);
    console.log(help);
    process.exit(0);
  } catch (error) {
    console.error(`${error.message}\n\n${help}`);
    process.exit(2);
  }
}
