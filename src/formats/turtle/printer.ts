import { type EncodedTerm, DEFAULT_GRAPH } from '../../terms/encoded-term.js';
import { RDF_TYPE } from '../../terms/rdf-terms.js';
import { INDENT, PIECE_LENGTH } from '../output/writer.js';
import type { Abbreviator } from './abbreviator.js';
import { LIST, NAMED, NESTED, type Outline, ROOT } from './outline.js';

/** A node below this many levels of indentation gets a statement of its own, which spares readers' stacks and ours. */
const MAX_DEPTH = 32;
/** Objects and list items share a line up to this width. */
const WIDTH = 100;

type Pieces = Generator<string, void>;

/** Lays out an outline as Turtle or TriG. A `depth` is a number of indents. */
export class Printer {
  private readonly abbreviator: Abbreviator;
  private output = '';
  private column = 0;
  /** Whether a blank line is due before the next statement or graph. */
  private needsGap = false;
  /** The nodes that were too deep to be nested, and are yet to be described. */
  private readonly putOff: number[] = [];

  constructor(
    private readonly outline: Outline,
    abbreviator: Abbreviator,
  ) {
    this.abbreviator = abbreviator.narrowedTo(this.printedTerms());
  }

  *document(): Pieces {
    const { terms, cells } = this.outline;
    this.output = this.abbreviator.directives;
    this.needsGap = this.output !== '';
    for (let from = 0, to; from < cells.length; from = to) {
      to = this.endOfRun(from, cells.length, 3);
      const graph = terms[cells[from + 3]];
      if (graph === DEFAULT_GRAPH) {
        yield* this.graph(from, to, 0);
        continue;
      }
      this.output += `${this.needsGap ? '\n' : ''}${this.abbreviator.text(graph)} {\n`;
      this.needsGap = false;
      yield* this.graph(from, to, 1);
      this.output += '}\n';
    }
    yield this.take();
  }

  /** The terms that the document shows: not those that `a` and the brackets of lists stand for. */
  private printedTerms(): EncodedTerm[] {
    const { terms, cells, forms, nil } = this.outline;
    const isPrinted = new Uint8Array(terms.length);
    for (let at = 0; at < cells.length; at += 4) {
      isPrinted[cells[at]] = isPrinted[cells[at + 3]] = 1;
      if (forms[cells[at]] !== LIST && terms[cells[at + 1]] !== RDF_TYPE) isPrinted[cells[at + 1]] = 1;
      if (cells[at + 2] !== nil) isPrinted[cells[at + 2]] = 1;
    }
    return terms.filter((_, term) => isPrinted[term]);
  }

  private *graph(start: number, end: number, depth: number): Pieces {
    const { cells, forms, starts, ends } = this.outline;
    for (let from = start, to; from < end; from = to) {
      to = this.endOfRun(from, end, 0);
      if (forms[cells[from]] === NAMED || forms[cells[from]] === ROOT) yield* this.statement(from, to, depth);
      for (let node; (node = this.putOff.pop()) !== undefined;) {
        yield* this.statement(starts[node], ends[node], depth);
      }
    }
  }

  private *statement(from: number, to: number, depth: number): Pieces {
    const { terms, cells, forms } = this.outline;
    const subject = forms[cells[from]] === ROOT ? '[]' : this.abbreviator.text(terms[cells[from]]);
    if (this.needsGap) this.output += '\n';
    this.column = 0;
    this.put(`${INDENT.repeat(depth)}${subject} `);
    yield* this.properties(from, to, depth + 1);
    this.output += ' .\n';
    this.needsGap = true;
  }

  private *properties(from: number, to: number, depth: number): Pieces {
    const { terms, cells } = this.outline;
    for (let at = from; at < to; at += 4) {
      const predicate = cells[at + 1];
      const isFurther = at > from && predicate === cells[at - 3];
      if (isFurther) {
        this.put(',');
      } else {
        if (at > from) this.newLine(depth, ' ;');
        this.put(terms[predicate] === RDF_TYPE ? 'a' : this.abbreviator.text(terms[predicate]));
      }
      yield* this.object(cells[at + 2], depth, isFurther);
    }
  }

  /** Writes a space and the object, or if it `mayWrap` and is too long, starts a line for it. */
  private *object(term: number, depth: number, mayWrap: boolean): Pieces {
    const { terms, cells, forms, starts, ends, nil } = this.outline;
    if (this.output.length >= PIECE_LENGTH) yield this.take();
    const form = forms[term];
    const isEmpty = form === NESTED && starts[term] === ends[term];
    if (form === NAMED || isEmpty || depth >= MAX_DEPTH) {
      if (form !== NAMED && !isEmpty) this.putOff.push(term);
      const text = isEmpty ? '[]' : term === nil ? '()' : this.abbreviator.text(terms[term]);
      this.space(text.length, depth, mayWrap);
      this.put(text);
    } else if (form === LIST) {
      this.space(1, depth, mayWrap);
      this.put('(');
      for (let node = term; node !== nil; node = cells[starts[node] + 6]) {
        const item = cells[starts[node] + 2];
        yield* this.object(item, forms[item] === LIST ? depth + 1 : depth, true);
      }
      this.put(' )');
    } else {
      const isShort = ends[term] === starts[term] + 4 && forms[cells[starts[term] + 2]] === NAMED;
      this.space(isShort ? WIDTH / 2 : 1, depth, mayWrap);
      this.put(isShort ? '[ ' : '[');
      if (!isShort) this.newLine(depth + 1);
      yield* this.properties(starts[term], ends[term], depth + 1);
      if (!isShort) this.newLine(depth);
      this.put(isShort ? ' ]' : ']');
    }
  }

  /** Where the quads end that agree with the one at `from` in a position. */
  private endOfRun(from: number, end: number, position: number): number {
    const { cells } = this.outline;
    let to = from;
    while (to < end && cells[to + position] === cells[from + position]) to += 4;
    return to;
  }

  private space(room: number, depth: number, mayWrap: boolean): void {
    if (mayWrap && this.column + 1 + room > WIDTH) this.newLine(depth + 1);
    else this.put(' ');
  }

  private newLine(depth: number, ending = ''): void {
    this.output += `${ending}\n${INDENT.repeat(depth)}`;
    this.column = depth * INDENT.length;
  }

  private put(text: string): void {
    this.output += text;
    this.column += text.length;
  }

  private take(): string {
    const { output } = this;
    this.output = '';
    return output;
  }
}
