import { readFileSync } from 'node:fs';

/** The variables that a SELECT lists: those outside parentheses, and those after AS. */
function projectionOf(query) {
  const clause = query.slice(0, query.indexOf('{'));
  const isOutside = (before) => before.split('(').length === before.split(')').length;
  return [...clause.matchAll(/(AS )?\?(\w+)/g)]
    .filter((match) => match[1] || isOutside(clause.slice(0, match.index)))
    .map((match) => match[2]);
}

function readQueries(file) {
  const { prefixes, queries } = JSON.parse(readFileSync(new URL(file, import.meta.url), 'utf8'));
  const prologue = Object.entries(prefixes).map(([name, iri]) => `PREFIX ${name}: <${iri}>\n`);
  return queries.map(({ query, ...rest }) => ({
    ...rest,
    text: prologue.join('') + query,
    variables: projectionOf(query),
  }));
}

/**
 * The queries of each dataset. `rows` is a query's count on the whole dataset, and `isOrdered` says that it leaves
 * no choice in the order of its rows.
 */
export const QUERY_SETS = {
  vocabularies: readQueries('queries.json'),
  shop: readQueries('shop-queries.json'),
};

/** More queries on the shop. `output` is `quads` for a CONSTRUCT, or the format in which the rows are exported. */
export const OPERATOR_QUERIES = readQueries('operator-queries.json');

/** The name by which `--queries` chooses the cross product that is aborted. */
export const ABORT = 'abort';

export const QUERY_NAMES = [
  ...new Set([...Object.values(QUERY_SETS), OPERATOR_QUERIES].flatMap((set) => set.map(({ name }) => name))),
  ABORT,
];
