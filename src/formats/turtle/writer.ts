import type { Batch } from '../../terms/batch.js';
import { type Code, DEFAULT_GRAPH_CODE } from '../../terms/code.js';
import type { Position } from '../../terms/encode.js';
import { INDENT, PIECE_LENGTH, type QuadWriter, RDF_TYPE, refuseNamedGraph } from '../writer.js';
import type { Abbreviator } from './abbreviator.js';

/**
 * Writes Turtle or TriG as a stream. The last statement and its graph stay open after each quad, so that the next
 * can share them. A subject or graph that comes back later is simply opened again.
 */
export class TurtleWriter implements QuadWriter {
  private hasStarted = false;
  /** Whether a blank line is due before the next statement or graph. */
  private needsGap = false;
  private graph: Code = DEFAULT_GRAPH_CODE;
  /** Undefined while no statement is open. */
  private subject: Code | undefined;
  private predicate: Code | undefined;

  constructor(
    private readonly format: 'turtle' | 'trig',
    private readonly abbreviator: Abbreviator,
  ) {}

  check(code: Code, position: Position): void {
    if (position === 'graph' && this.format === 'turtle') refuseNamedGraph('Turtle', code);
  }

  *write({ codes, cells }: Batch): Generator<string, void> {
    const texts = codes.map((code) => this.abbreviator.text(code));
    let output = this.start();
    for (let at = 0; at < cells.length; at += 4) {
      const subject = codes[cells[at]];
      const predicate = codes[cells[at + 1]];
      const graph = codes[cells[at + 3]];
      if (graph !== this.graph) output += this.closeGraph() + this.openGraph(graph, texts[cells[at + 3]]);
      const indent = graph === DEFAULT_GRAPH_CODE ? '' : INDENT;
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

  private openGraph(graph: Code, text: string): string {
    if (graph === DEFAULT_GRAPH_CODE) return '';
    this.check(graph, 'graph');
    this.graph = graph;
    return `${this.gap()}${text} {\n`;
  }

  private closeGraph(): string {
    const brace = this.graph === DEFAULT_GRAPH_CODE ? '' : '}\n';
    this.graph = DEFAULT_GRAPH_CODE;
    return this.closeStatement() + brace;
  }

  private closeStatement(): string {
    if (this.subject === undefined) return '';
    this.subject = undefined;
    this.needsGap = true;
    return ' .\n';
  }
}
