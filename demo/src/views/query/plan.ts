import type { QueryPlan } from 'sixfold';
import { formatIri } from '../../terms/format-term.js';
import { h } from '../../ui/dom.js';
import { number } from '../../ui/quantities.js';

const HEADINGS = ['Operator', 'Detail', 'Index', 'Estimated rows', 'Actual rows'];

const rounded = (count?: number): string => (count === undefined ? '' : number(Math.round(count)));

const withPrefixes = (text = ''): string => text.replace(/<([^<>\s]+)>/g, (_, iri) => formatIri(iri));

function rowsOf(
  { operator, detail, index, estimatedRows, actualRows, children }: QueryPlan,
  depth: number,
): HTMLElement[] {
  const row = h(
    'tr',
    {},
    [operator, withPrefixes(detail), index, rounded(estimatedRows), rounded(actualRows)].map((text) =>
      h('td', {}, text),
    ),
  );
  row.style.setProperty('--depth', String(depth));
  return [row, ...children.flatMap((child) => rowsOf(child, depth + 1))];
}

/** A row for each operator, indented under the one that reads from it. */
export function planView(plan: QueryPlan): HTMLElement {
  return h(
    'div',
    { class: 'plan', role: 'region', 'aria-label': 'Plan', tabindex: 0 },
    h(
      'table',
      {},
      h(
        'thead',
        {},
        h(
          'tr',
          {},
          HEADINGS.map((text) => h('th', { scope: 'col' }, text)),
        ),
      ),
      h('tbody', {}, rowsOf(plan, 0)),
    ),
  );
}
