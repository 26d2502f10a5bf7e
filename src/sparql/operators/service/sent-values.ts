/** What a SERVICE tells an endpoint of the solutions so far. */
import {
  directionOfTerm,
  type EncodedTerm,
  isPlainString,
  isTripleTerm,
} from '../../../terms/encoded-term.js';
import { XSD_NS } from '../../../terms/namespaces.js';
import { termText } from '../../../terms/term-text.js';
import type { Operation } from '../../algebra.js';
import { holdsBlankNode } from '../../bind-remote.js';
import { formatDuration } from '../../expressions/xsd/duration.js';
import { valueOf } from '../../expressions/value.js';
import type { Context } from '../../runtime/context.js';
import { columnOf, type Solutions } from '../../runtime/solutions.js';

const ROWS_PER_STRETCH = 256;

/** Each string doubles the rows that are written in both forms, so no more of them are sent for one solution. */
const MAX_STRINGS = 3;

/** Has two solutions where, as in Virtuoso and RDF 1.0, a string with its datatype is another term than without. */
export const STRING_FORMS = `SELECT DISTINCT ?__form WHERE { VALUES ?__form { "a" "a"^^<${XSD_NS}string> } }`;

/** One row of a VALUES clause, and the solutions that have its terms. */
export interface SentRow {
  /** Equal for rows with the same variables and terms. */
  readonly key: string;
  /** With spaces between. Empty if there is nothing to send, so that all of the pattern's solutions are needed. */
  readonly variables: string;
  readonly text: string;
  /** Equal for rows that an endpoint which stores values, not lexical forms, may take for the same. */
  readonly likeness: string;
  /** Places in the batch. */
  readonly solutions: number[];
}

/**
 * The distinct rows for a batch. `unmatched` are the solutions that cannot join with anything, since they have a blank
 * node where the endpoint will have a term of its own.
 *
 * Only variables that the pattern always binds are sent. Others would not make it selective, and Virtuoso applies
 * their values inside an OPTIONAL or a UNION, which changes the result.
 */
export async function sentRowsOf(
  { terms, task }: Context,
  { certain }: Operation<'service'>,
  solutions: Solutions,
  hasTwoStringForms: () => Promise<boolean>,
): Promise<{ rows: SentRow[]; unmatched: number[] }> {
  const variables = certain.filter((variable) => solutions.columns.has(variable));
  const columns: (EncodedTerm | undefined)[][] = [];
  for (const variable of variables) columns.push(await terms.termsOf(columnOf(solutions, variable)));
  const hasString = columns.some((column) =>
    column.some((term) => term !== undefined && isPlainString(term)),
  );
  const inBothForms = hasString && (await hasTwoStringForms());
  const rows = new Map<string, SentRow>();
  const unmatched: number[] = [];
  for (let at = 0; at < solutions.length; at++) {
    if (at % ROWS_PER_STRETCH === 0) await task.pace();
    const bound = variables.flatMap((variable, column) => {
      const term = columns[column][at];
      return term === undefined ? [] : [{ variable, term }];
    });
    if (bound.some(({ term }) => holdsBlankNode(term))) {
      unmatched.push(at);
      continue;
    }
    let strings = 0;
    const sent = bound.filter(({ term }) =>
      isPlainString(term) ? ++strings <= MAX_STRINGS : isSendable(term),
    );
    const names = sent.map(({ variable }) => variable).join(' ');
    const values = sent.map(({ term }) => term);
    const key = names + JSON.stringify(values);
    if (!rows.has(key)) {
      const [text, likeness] = [textOf(values, inBothForms), values.map(likenessOf).join(' ')];
      rows.set(key, { key, variables: names, text, likeness, solutions: [] });
    }
    rows.get(key)!.solutions.push(at);
  }
  return { rows: [...rows.values()], unmatched };
}

/** Whether SPARQL 1.1 can write the term in VALUES. */
function isSendable(term: EncodedTerm): boolean {
  return !isTripleTerm(term) && directionOfTerm(term) === '';
}

function textOf(terms: readonly EncodedTerm[], inBothForms: boolean): string {
  let rows: string[][] = [[]];
  for (const term of terms) {
    const text = termText(term);
    const forms = inBothForms && isPlainString(term) ? [text, `${text}^^<${XSD_NS}string>`] : [text];
    rows = rows.flatMap((row) => forms.map((form) => [...row, form]));
  }
  return rows.map((row) => `(${row.join(' ')})`).join(' ');
}

function likenessOf(term: EncodedTerm): string {
  const value = valueOf(term);
  return value.type === 'duration'
    ? formatDuration(value.duration, 'duration')
    : String(value.number ?? term);
}

/**
 * The rows for the next request: the first, and more of the same variables within the limits. No two are alike, since
 * an endpoint that answers both `7` and `07` with `7` would give the first its matches twice.
 */
export function nextRequest(rows: Iterable<SentRow>, maxRows: number, maxLength: number): SentRow[] {
  const taken = new Map<string, SentRow>();
  let first: SentRow | undefined;
  let length = 0;
  for (const row of rows) {
    first ??= row;
    if (row.variables !== first.variables || taken.has(row.likeness)) continue;
    length += row.text.length + 1;
    if (row !== first && (taken.size >= maxRows || length > maxLength)) break;
    taken.set(row.likeness, row);
  }
  return [...taken.values()];
}

/** The pattern keeps a group to itself, so that its filters and subqueries see no more than they would alone. */
export function joinedWith(rows: readonly SentRow[], pattern: string): string {
  const { variables } = rows[0];
  return variables
    ? `VALUES (${variables}) { ${rows.map(({ text }) => text).join(' ')} } { ${pattern} }`
    : pattern;
}
