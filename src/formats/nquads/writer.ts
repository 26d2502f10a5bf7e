import type { Batch } from '../../terms/batch.js';
import { DEFAULT_GRAPH_CODE } from '../../terms/code.js';
import { namedGraphRefused, type QuadWriter } from '../writer.js';
import { termText } from './term-text.js';

/** Writes canonical N-Quads or N-Triples. */
export class NQuadsWriter implements QuadWriter {
  constructor(private readonly format: 'ntriples' | 'nquads') {}

  write({ codes, cells }: Batch): string {
    // Each text ends in the space that follows it, and the default graph has neither.
    const texts = codes.map((code) => (code === DEFAULT_GRAPH_CODE ? '' : `${termText(code)} `));
    let output = '';
    for (let at = 0; at < cells.length; at += 4) {
      const graph = texts[cells[at + 3]];
      if (graph && this.format === 'ntriples') throw namedGraphRefused('N-Triples', codes[cells[at + 3]]);
      output += `${texts[cells[at]]}${texts[cells[at + 1]]}${texts[cells[at + 2]]}${graph}.\n`;
    }
    return output;
  }

  finish(): string {
    return '';
  }
}
