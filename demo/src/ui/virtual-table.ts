import { type Child, h } from './dom.js';

const ROW_HEIGHT = 34;
/** Rows kept above and below those in sight, so that a quick scroll shows no gap. */
const OVERSCAN = 10;

/** Keeps the table within the tallest element that every browser lays out. */
export const MAX_ROWS = 250_000;

export interface TableData {
  readonly columns: readonly string[];
  readonly length: number;
  cell(row: number, column: number): Child;
}

const clamp = (value: number, length: number): number => Math.max(0, Math.min(length - 1, value));

/**
 * A table that has elements only for the rows in sight. It is one stop for the Tab key: the arrow keys move between
 * cells, and Enter follows a cell's link. The chosen cell is shown in full below.
 */
export class VirtualTable {
  readonly element: HTMLElement;
  private readonly head = h('div', { class: 'grid-row grid-head', role: 'row', 'aria-rowindex': 1 });
  private readonly body = h('div', { class: 'grid-body', role: 'rowgroup' });
  private readonly detail = h('p', { class: 'grid-detail' });
  private readonly grid: HTMLElement;
  private readonly rows = new Map<number, HTMLElement>();
  private data: TableData = { columns: [], length: 0, cell: () => null };
  private chosen: { row: number; column: number } | undefined;

  constructor(name: string, signal: AbortSignal) {
    this.grid = h(
      'div',
      { class: 'grid', role: 'grid', 'aria-label': name, tabindex: 0 },
      this.head,
      this.body,
    );
    this.grid.style.setProperty('--row-height', `${ROW_HEIGHT}px`);
    this.element = h('div', { class: 'table', hidden: true }, this.grid, this.detail);
    this.grid.addEventListener('scroll', () => this.draw(), { passive: true });
    this.grid.addEventListener('keydown', (event) => this.onKey(event));
    const resizes = new ResizeObserver(() => this.draw());
    resizes.observe(this.grid);
    signal.addEventListener('abort', () => resizes.disconnect());
  }

  /** Keeps the scroll position, so that a live update does not move the reader. */
  show(data: TableData): void {
    this.data = data;
    this.element.hidden = data.length === 0;
    this.grid.setAttribute('aria-rowcount', String(data.length + 1));
    this.grid.style.setProperty('--columns', String(Math.max(1, data.columns.length)));
    this.head.replaceChildren(...data.columns.map((name) => h('div', { role: 'columnheader' }, name)));
    this.body.style.height = `${data.length * ROW_HEIGHT}px`;
    this.body.replaceChildren();
    this.rows.clear();
    if (this.chosen && this.chosen.row >= data.length) this.chosen = undefined;
    this.draw();
  }

  clear(): void {
    this.grid.scrollTo(0, 0);
    this.show({ columns: [], length: 0, cell: () => null });
  }

  private draw(): void {
    const { scrollTop, clientHeight } = this.grid;
    const first = Math.max(0, Math.floor(scrollTop / ROW_HEIGHT) - OVERSCAN);
    const end = Math.min(this.data.length, Math.ceil((scrollTop + clientHeight) / ROW_HEIGHT) + OVERSCAN);
    for (const [at, row] of this.rows) {
      if (at >= first && at < end) continue;
      row.remove();
      this.rows.delete(at);
    }
    for (let at = end - 1; at >= first; at--) {
      if (!this.rows.has(at))
        this.rows.set(at, this.body.insertBefore(this.makeRow(at), this.rows.get(at + 1) ?? null));
    }
    this.markChosen();
  }

  private makeRow(row: number): HTMLElement {
    const cells = this.data.columns.map((_, column) => {
      const cell = h('div', { role: 'gridcell', id: `cell-${row}-${column}` }, this.data.cell(row, column));
      for (const link of cell.querySelectorAll('a')) link.tabIndex = -1;
      cell.onclick = () => this.choose(row, column);
      return cell;
    });
    const element = h('div', { class: 'grid-row', role: 'row', 'aria-rowindex': row + 2 }, cells);
    element.style.top = `${row * ROW_HEIGHT}px`;
    return element;
  }

  private get chosenCell(): Element | undefined {
    return this.chosen && this.rows.get(this.chosen.row)?.children[this.chosen.column];
  }

  private markChosen(): void {
    const cell = this.chosenCell;
    this.body.querySelector('.chosen')?.classList.remove('chosen');
    cell?.classList.add('chosen');
    if (cell) this.grid.setAttribute('aria-activedescendant', cell.id);
    else this.grid.removeAttribute('aria-activedescendant');
    if (cell || !this.chosen) this.detail.textContent = cell?.textContent ?? '';
  }

  private choose(row: number, column: number): void {
    this.chosen = { row: clamp(row, this.data.length), column: clamp(column, this.data.columns.length) };
    const top = this.chosen.row * ROW_HEIGHT;
    // The head covers one row's height.
    const lowest = top + 2 * ROW_HEIGHT - this.grid.clientHeight;
    this.grid.scrollTop = Math.min(top, Math.max(lowest, this.grid.scrollTop));
    this.draw();
    this.chosenCell?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }

  private onKey(event: KeyboardEvent): void {
    if (event.altKey) return;
    if (event.key === 'Enter') return this.chosenCell?.querySelector('a')?.click();
    const page = Math.floor(this.grid.clientHeight / ROW_HEIGHT) - 1;
    const moves: Record<string, [rows: number, columns: number] | undefined> = {
      ArrowUp: [-1, 0],
      ArrowDown: [1, 0],
      ArrowLeft: [0, -1],
      ArrowRight: [0, 1],
      PageUp: [-page, 0],
      PageDown: [page, 0],
      Home: [-Infinity, 0],
      End: [Infinity, 0],
    };
    const move = moves[event.key];
    if (!move) return;
    event.preventDefault();
    const { row, column } = this.chosen ?? {
      row: Math.ceil(this.grid.scrollTop / ROW_HEIGHT) - 1,
      column: 0,
    };
    this.choose(row + move[0], column + move[1]);
  }
}
