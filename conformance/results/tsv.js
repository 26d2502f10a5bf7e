import { Parser } from 'n3';

const BARE_DOUBLE = /^[+-]?[\d.]+e[+-]?\d+$/;

export function readTsv(text) {
  const [header, ...lines] = text.replace(/\n$/, '').split('\n');
  const variables = header.split('\t').map((cell) => cell.replace(/^\?/, ''));
  const rowOf = (line) =>
    Object.fromEntries(line.split('\t').flatMap((cell, at) => (cell ? [[variables[at], termOf(cell)]] : [])));
  return { variables, rows: lines.map(rowOf) };
}

/** A leniency: the case of a bare double's "e" is ignored, since the suite's files change it from that of the data. */
function termOf(cell) {
  const turtle = BARE_DOUBLE.test(cell) ? cell.toUpperCase() : cell;
  return new Parser({ blankNodePrefix: '' }).parse(`<ex:s> <ex:p> ${turtle} .`)[0].object;
}
