import type { Quad } from '@rdfjs/types';
import type { Row } from 'sixfold';
import type { TableData } from '../ui/virtual-table.js';
import { termView } from './term-view.js';

export const POSITIONS = ['subject', 'predicate', 'object', 'graph'] as const;

export const headingOf = (position: string): string => position[0].toUpperCase() + position.slice(1);

export function tableOfQuads(
  quads: Quad[],
  positions: readonly (typeof POSITIONS)[number][] = POSITIONS,
): TableData {
  return {
    columns: positions.map(headingOf),
    length: quads.length,
    cell: (row, column) => termView(quads[row][positions[column]]),
  };
}

export function tableOfRows(rows: Row[], variables: string[]): TableData {
  return {
    columns: variables.map((name) => `?${name}`),
    length: rows.length,
    cell: (row, column) =>
      Object.hasOwn(rows[row], variables[column]) && termView(rows[row][variables[column]]),
  };
}
