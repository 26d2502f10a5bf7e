/** Compares rows of terms exactly, up to one renaming of their blank nodes. An unbound cell is undefined. */

/** `blank` writes a blank node's label. */
function termText(term, blank) {
  switch (term?.termType) {
    case undefined:
      return 'UNDEF';
    case 'BlankNode':
      return `_:${blank(term.value)}`;
    case 'Literal': {
      const tag =
        term.language && `@${term.language.toLowerCase()}${term.direction ? `--${term.direction}` : ''}`;
      return JSON.stringify(term.value) + (tag || `^^<${term.datatype.value}>`);
    }
    case 'Quad':
      return `<<( ${rowText([term.subject, term.predicate, term.object], blank)} )>>`;
    default:
      return `<${term.value}>`;
  }
}

function rowText(row, blank = (label) => label) {
  return row.map((term) => termText(term, blank)).join(' ');
}

/** The row's text without its blank nodes' labels, and those labels. */
export function split(row) {
  const labels = [];
  const shape = rowText(row, (label) => (labels.push(label), ''));
  return { shape, labels };
}

export function distinct(rows) {
  return [...new Map(rows.map((row) => [rowText(row), row])).values()];
}

/** What differs between two multisets of rows, or undefined if nothing does. */
export function differenceOf(actualRows, expectedRows) {
  const [actual, expected] = [actualRows, expectedRows].map((rows) => rows.map(split));
  const lines = [
    ...without(expected, actual).map(({ shape }) => `missing:    ${shape}`),
    ...without(actual, expected).map(({ shape }) => `unexpected: ${shape}`),
  ];
  if (lines.length > 0) return lines.join('\n');
  const withBlanks = (rows) => rows.filter(({ labels }) => labels.length > 0);
  return canPair(withBlanks(actual), withBlanks(expected), new Map())
    ? undefined
    : 'The blank nodes are not shared as expected.';
}

function without(rows, others) {
  const rest = [...rows];
  for (const { shape } of others) {
    const at = rest.findIndex((row) => row.shape === shape);
    if (at >= 0) rest.splice(at, 1);
  }
  return rest;
}

/** Searches for a pairing of the rows that extends `renaming`. */
function canPair([row, ...rest], candidates, renaming) {
  if (!row) return true;
  return candidates.some((candidate, at) => {
    const extended = candidate.shape === row.shape && extend(renaming, row.labels, candidate.labels);
    return extended && canPair(rest, candidates.toSpliced(at, 1), extended);
  });
}

/** Undefined where the renaming would no longer be one to one. */
function extend(renaming, from, to) {
  const extended = new Map(renaming);
  for (const [at, label] of from.entries()) {
    if (extended.get(label) === to[at]) continue;
    if (extended.has(label) || [...extended.values()].includes(to[at])) return undefined;
    extended.set(label, to[at]);
  }
  return extended;
}
