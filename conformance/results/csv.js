import { DataFactory } from 'n3';

const CELL = /(?:"((?:[^"]|"")*)"|([^",\r\n]*))(,|\r?\n)/gy;

/** CSV keeps only a term's text, so every cell but a blank node's is read as a string. */
export function readCsv(text) {
  const lines = [[]];
  for (const [, quoted, bare, separator] of text.replace(/(?<!\n)$/, '\n').matchAll(CELL)) {
    lines.at(-1).push(bare ?? quoted.replaceAll('""', '"'));
    if (separator !== ',') lines.push([]);
  }
  const [variables, ...records] = lines.slice(0, -1);
  const termOf = (cell) =>
    cell.startsWith('_:') ? DataFactory.blankNode(cell.slice(2)) : DataFactory.literal(cell);
  const rowOf = (cells) => Object.fromEntries(cells.map((cell, at) => [variables[at], termOf(cell)]));
  return { variables, rows: records.map(rowOf) };
}
