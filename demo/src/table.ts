import { formatTerm } from './format-term.js';
import type { Term } from './term.js';

const MAX_CELL_LENGTH = 400;

/** A row of a table. Where a term is missing its cell is empty. */
export function rowOfTerms(terms: readonly (Term | undefined)[]): HTMLTableRowElement {
  const row = document.createElement('tr');
  for (const term of terms) {
    const cell = row.insertCell();
    if (!term) continue;
    const text = formatTerm(term);
    // Data comes from anywhere, so it is only ever set as text.
    cell.textContent = text.length > MAX_CELL_LENGTH ? `${text.slice(0, MAX_CELL_LENGTH)}…` : text;
    cell.dataset.kind = term.termType;
  }
  return row;
}

export function tableOf(headings: readonly string[], rows: readonly HTMLTableRowElement[]): HTMLTableElement {
  const table = document.createElement('table');
  const head = table.createTHead().insertRow();
  for (const heading of headings) {
    head.append(Object.assign(document.createElement('th'), { scope: 'col', textContent: heading }));
  }
  table.createTBody().append(...rows);
  return table;
}
