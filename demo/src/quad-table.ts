import { element } from './element.js';
import { formatTerm } from './format-term.js';
import { POSITIONS, type Quad } from './term.js';

const MAX_CELL_LENGTH = 400;

function rowOf(quad: Quad): HTMLTableRowElement {
  const row = document.createElement('tr');
  for (const position of POSITIONS) {
    const cell = row.insertCell();
    const text = formatTerm(quad[position]);
    // Data comes from anywhere, so it is only ever set as text.
    cell.textContent = text.length > MAX_CELL_LENGTH ? `${text.slice(0, MAX_CELL_LENGTH)}…` : text;
    cell.dataset.kind = quad[position].termType;
  }
  return row;
}

/** Fills the table of results, and hides it when there are none. */
export function showQuads(quads: Quad[]): void {
  element('rows', HTMLTableSectionElement).replaceChildren(...quads.map(rowOf));
  const results = element('results', HTMLElement);
  results.hidden = quads.length === 0;
  results.scrollTop = 0;
}
