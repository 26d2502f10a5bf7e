import type { Batch, Position } from '../../terms/batch.js';
import { type EncodedTerm, DEFAULT_GRAPH } from '../../terms/encoded-term.js';
import { RDF_TYPE } from '../../terms/rdf-terms.js';
import { INDENT, PIECE_LENGTH, type QuadWriter, refuseNamedGraph } from '../output/writer.js';
import type { Abbreviator } from './abbreviator.js';

/**
 * Writes Turtle or TriG as a stream. The last statement and its graph stay open after each quad, so that the next
 * can share them. A subject or graph that comes back later is simply opened again.
 */
export class TurtleWriter implements QuadWriter {
  private hasStarted = false;
  /** Whether a blank line is due before the next statement or graph. */
  private needsGap = false;
  private graph: EncodedTerm = DEFAULT_GRAPH;
  /** Undefined while no statement is open. */
  private subject: EncodedTerm | undefined;
  private predicate: EncodedTerm | undefined;

  constructor(
    private readonly format: 'turtle' | 'trig',
    private readonly abbreviator: Abbreviator,
  ) {}

  check(term: EncodedTerm, position: Position): void {
    if (position === 'graph' && this.format === 'turtle') refuseNamedGraph('Turtle', term);
  }

  *write({ terms, cells }: Batch): Generator<string, void> {
    const texts = terms.map((term) => this.abbreviator.text(term));
    let output = this.start();
    for (let at = 0; at < cells.length; at += 4) {
      const subject = terms[cells[at]];
      const predicate = terms[cells[at + 1]];
      const graph = terms[cells[at + 3]];
      if (graph !== this.graph) output += this.closeGraph() + this.openGraph(graph, texts[cells[at + 3]]);
      const indent = graph === DEFAULT_GRAPH ? '' : INDENT;
      const verb = predicate === RDF_TYPE ? 'a' : texts[cells[at + 1]];
      if (subject !== this.subject)
        output += `${this.closeStatement()}${this.gap()}${indent}${texts[cells[at]]} ${verb} `;
      else if (predicate !== this.predicate) output += ` ;\n${indent}${INDENT}${verb} `;
      else output += ', ';
      output += texts[cells[at + 2]];
      this.subject = subject;
      this.predicate = predicate;
      if (output.length < PIECE_LENGTH) continue;
      yield output;
      output = '';
    }
    yield output;
  }

  *finish(): Generator<string, void> {
    yield this.start() + this.closeGraph();
  }

  private start(): string {
    if (this.hasStarted) return '';
    this.hasStarted = true;
    this.needsGap = this.abbreviator.directives !== '';
    return this.abbreviator.directives;
  }

  private gap(): string {
    const gap = this.needsGap ? '\n' : '';
    this.needsGap = false;
    return gap;
  }

  private openGraph(graph: EncodedTerm, text: string): string {
    if (graph === DEFAULT_GRAPH) return '';
    this.check(graph, 'graph');
    this.graph = graph;
    return `${this.gap()}${text} {\n`;
  }

  private closeGraph(): string {
    const brace = this.graph === DEFAULT_GRAPH ? '' : '}\n';
    this.graph = DEFAULT_GRAPH;
    return this.closeStatement() + brace;
  }

  private closeStatement(): string {
    if (this.subject === undefined) return '';
    this.subject = undefined;
    this.needsGap = true;
    return ' .\n';
  }
}
