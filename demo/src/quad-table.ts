import { element } from './element.js';
import { rowOfTerms } from './table.js';
import { POSITIONS, type Quad } from './term.js';

/** Fills the table of results, and hides it when there are none. */
export function showQuads(quads: Quad[]): void {
  const rows = quads.map((quad) => rowOfTerms(POSITIONS.map((position) => quad[position])));
  element('rows', HTMLTableSectionElement).replaceChildren(...rows);
  const results = element('results', HTMLElement);
  results.hidden = quads.length === 0;
  results.scrollTop = 0;
}
