import type { Store } from 'sixfold';
import { tableOf } from './table.js';

type Plan = Awaited<ReturnType<Store['explainQuery']>>;

const rounded = (count?: number) => (count === undefined ? '' : Math.round(count).toLocaleString('en'));

function rowsOf(plan: Plan, depth: number): HTMLTableRowElement[] {
  const row = document.createElement('tr');
  row.style.setProperty('--depth', String(depth));
  for (const text of [
    plan.operator,
    plan.detail,
    plan.index,
    rounded(plan.estimatedRows),
    rounded(plan.actualRows),
  ]) {
    row.insertCell().textContent = text ?? '';
  }
  return [row, ...plan.children.flatMap((child) => rowsOf(child, depth + 1))];
}

/** A plan with a row for each operator, indented under the one that reads from it. */
export function planTable(plan: Plan): HTMLTableElement {
  const table = tableOf(['Operator', 'Detail', 'Index', 'Estimated rows', 'Actual rows'], rowsOf(plan, 0));
  table.className = 'plan';
  return table;
}
