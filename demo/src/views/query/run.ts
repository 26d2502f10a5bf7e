/** Running SPARQL text of any kind. */
import type { QueryOptions, Reader, Results, Store } from 'sixfold';
import { watch, watchCommits } from '../../data/watch.js';
import { PREFIXES } from '../../terms/prefixes.js';
import { tableOfQuads, tableOfRows } from '../../terms/tables.js';
import { counted, number, stopwatch } from '../../ui/quantities.js';
import { MAX_ROWS, type TableData } from '../../ui/virtual-table.js';

/** Each file and vocabulary is in a graph of its own, so queries see the union. */
export const OPTIONS: QueryOptions = { prefixes: Object.fromEntries(PREFIXES), unionDefaultGraph: true };

export interface Answer {
  readonly summary: string;
  readonly table?: TableData;
  /** What a download would hold. */
  readonly kind?: 'solutions' | 'triples' | 'boolean';
}

export function isUpdate(text: string): boolean {
  const body = text.replace(/<[^<>\s]*>|#.*|\bPREFIX\s+[^\s:]*:|\bBASE\b|\bVERSION\s*["'][^"']*["']/gi, ' ');
  return /^\s*(INSERT|DELETE|WITH|LOAD|CLEAR|DROP|CREATE|ADD|MOVE|COPY)\b/i.test(body);
}

/** Anyone may have written a link, so its text runs unasked only if it can neither write nor make a request. */
export const isSafeToRunUnasked = (text: string): boolean => !isUpdate(text) && !/SERVICE|\\u/i.test(text);

/**
 * Updates go to `store` and queries to `reader`. Calls `show` with the answer, and for a query again whenever that
 * changes, until `signal` fires.
 */
export async function run(
  store: Store,
  reader: Reader,
  text: string,
  signal: AbortSignal,
  show: (answer: Answer) => void,
  fail: (error: unknown) => void,
): Promise<void> {
  const options = { ...OPTIONS, signal };
  const elapsed = stopwatch();
  let isFirst = true;

  function timing(): string {
    const phrase = isFirst ? ` in ${elapsed()}` : ', updated live';
    isFirst = false;
    return phrase;
  }

  function follow<T>(
    results: Results<T>,
    kind: Answer['kind'],
    noun: string,
    tabulate: (items: T[]) => TableData,
  ): void {
    watch(
      results.limit(MAX_ROWS + 1),
      signal,
      (items) => {
        const summary =
          items.length > MAX_ROWS
            ? `The first ${number(MAX_ROWS)} ${noun}s${timing()}. A download has them all.`
            : `${counted(items.length, noun)}${timing()}.`;
        show({ summary, kind, table: tabulate(items.slice(0, MAX_ROWS)) });
      },
      fail,
    );
  }

  if (isUpdate(text)) {
    await store.update(text, options);
    return show({ summary: `The update was made${timing()}.` });
  }
  const result = await reader.query(text, options);
  if (result.form === 'select') {
    const variables = await result.rows.variables();
    follow(result.rows, 'solutions', 'row', (rows) => tableOfRows(rows, variables));
  } else if (result.form === 'ask') {
    watchCommits(
      store,
      signal,
      async () => {
        const answer = isFirst ? result.answer : await reader.ask(text, options);
        show({ summary: `The answer is ${answer}${timing()}.`, kind: 'boolean' });
      },
      fail,
    );
  } else {
    follow(result.quads, 'triples', 'triple', (quads) =>
      tableOfQuads(quads, ['subject', 'predicate', 'object']),
    );
  }
}
