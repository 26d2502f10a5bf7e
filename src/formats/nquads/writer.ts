import type { Batch, Position } from '../../terms/batch.js';
import { type EncodedTerm, DEFAULT_GRAPH } from '../../terms/encoded-term.js';
import { PIECE_LENGTH, type QuadWriter, refuseNamedGraph } from '../output/writer.js';
import { termText } from '../../terms/term-text.js';

/** Writes canonical N-Quads or N-Triples. */
export class NQuadsWriter implements QuadWriter {
  constructor(private readonly format: 'ntriples' | 'nquads') {}

  check(term: EncodedTerm, position: Position): void {
    if (position === 'graph' && this.format === 'ntriples') refuseNamedGraph('N-Triples', term);
  }

  *write({ terms, cells }: Batch): Generator<string, void> {
    // Each text ends in the space that follows it, and the default graph has neither.
    const texts = terms.map((term) => (term === DEFAULT_GRAPH ? '' : `${termText(term)} `));
    let output = '';
    for (let at = 0; at < cells.length; at += 4) {
      const graph = texts[cells[at + 3]];
      if (graph) this.check(terms[cells[at + 3]], 'graph');
      output += `${texts[cells[at]]}${texts[cells[at + 1]]}${texts[cells[at + 2]]}${graph}.\n`;
      if (output.length < PIECE_LENGTH) continue;
      yield output;
      output = '';
    }
    yield output;
  }

  *finish(): Generator<string, void> {}
}
