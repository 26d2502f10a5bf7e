import type { Results, Store } from 'sixfold';
import { planTable } from './plan-table.js';
import { PREFIXES } from './prefixes.js';
import { counted, duration } from './quantities.js';
import { rowOfTerms, tableOf } from './table.js';
import type { Term } from './term.js';

const MAX_ROWS = 200;

// The vocabularies are each in a graph of their own.
const OPTIONS = { prefixes: Object.fromEntries(PREFIXES), unionDefaultGraph: true };

/** What the panel shows for a query. */
export interface Answer {
  summary: string;
  table?: HTMLTableElement;
}

/** Counts all items, and keeps only those that are shown. */
async function readAll<T>(results: Results<T>): Promise<{ first: T[]; count: number }> {
  const first: T[] = [];
  let count = 0;
  for await (const batch of results.batches()) {
    first.push(...batch.slice(0, MAX_ROWS - first.length));
    count += batch.length;
  }
  return { first, count };
}

export async function runQuery(store: Store, text: string, signal: AbortSignal): Promise<Answer> {
  const start = performance.now();
  const time = () => duration(performance.now() - start);

  function tabulate(noun: string, count: number, headings: string[], rows: (Term | undefined)[][]): Answer {
    const shown = count > rows.length ? ` The first ${rows.length} are shown.` : '';
    const summary = `${counted(count, noun)} in ${time()}.${shown}`;
    return { summary, table: count > 0 ? tableOf(headings, rows.map(rowOfTerms)) : undefined };
  }

  const result = await store.query(text, { ...OPTIONS, signal });
  if (result.form === 'ask') return { summary: `The answer is ${result.answer}, in ${time()}.` };
  if (result.form === 'select') {
    const names = await result.rows.variables();
    const { first, count } = await readAll(result.rows);
    const rows = first.map((row) => names.map((name) => (Object.hasOwn(row, name) ? row[name] : undefined)));
    return tabulate(
      'row',
      count,
      names.map((name) => `?${name}`),
      rows,
    );
  }
  const { first, count } = await readAll(result.quads);
  const rows = first.map(({ subject, predicate, object }) => [subject, predicate, object]);
  return tabulate('triple', count, ['Subject', 'Predicate', 'Object'], rows);
}

export async function explainQuery(store: Store, text: string, signal: AbortSignal): Promise<Answer> {
  const start = performance.now();
  const plan = await store.explainQuery(text, { ...OPTIONS, signal });
  return { summary: `The plan ran in ${duration(performance.now() - start)}.`, table: planTable(plan) };
}
