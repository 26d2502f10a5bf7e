/**
 * Reads the plain statements of N-Triples, N-Quads, Turtle and TriG straight from their UTF-8, which takes half the time
 * that decoding and reading text does. A plain statement ends its line, and has no comment, bracket, long string or
 * relative IRI. All else, and every error, is left to the format's reader.
 */
import type { PlainSyntax, QuadReader, ReadContext } from '../input/reader.js';
import { type Shortcut, SLICE_LENGTH } from '../input/text-slices.js';
import { COMMA, CR, DOT, IS_BLANK, LF, NOT_PLAIN, PlainTerms, SEMICOLON } from './terms.js';
import { bytes, decode, MARGIN } from './window.js';

/** Ends every search in the window. */
const STOPPER = Uint8Array.of(0, 0x3e, 0x22);

/** Handing one statement over to the format's reader costs as much as is saved on this many plain bytes. */
const HANDOVER_BYTES = 2048;
const FIRST_CREDIT = 4 * SLICE_LENGTH;
const MAX_CREDIT = 32 * SLICE_LENGTH;

export class PlainStatements implements Shortcut {
  lineCount = 0;
  private readonly terms: PlainTerms;
  /** What it has saved lately, in plain bytes. Once that is used up, the rest of the document is read as text. */
  private credit = FIRST_CREDIT;
  private hasBegun = false;
  /** Line breaks since the last whole statement. */
  private breaks = 0;
  private subject = NOT_PLAIN;
  private graphName = NOT_PLAIN;
  private ownGraph = NOT_PLAIN;

  constructor(
    private readonly context: ReadContext,
    private readonly reader: QuadReader,
  ) {
    this.terms = new PlainTerms(context);
  }

  get isWorthTrying(): boolean {
    return this.credit > 0;
  }

  read(source: Uint8Array): number {
    const syntax = this.reader.plainSyntax?.();
    const length = source.lastIndexOf(LF) + 1;
    const taken = syntax && length > 0 ? this.readWindow(source.subarray(0, length), syntax) : 0;
    this.earn(taken > 0 && this.terms.isCrowded ? -Infinity : taken);
    return taken;
  }

  passOver(length: number): void {
    this.earn(-length - HANDOVER_BYTES);
  }

  private earn(amount: number): void {
    this.credit = Math.min(MAX_CREDIT, this.credit + amount);
    if (this.credit <= 0 && this.hasBegun) this.context.into.indexWith(new Map());
  }

  private readWindow(source: Uint8Array, syntax: PlainSyntax): number {
    const { terms } = this;
    bytes.set(source, MARGIN);
    bytes.set(STOPPER, MARGIN + source.length);
    this.hasBegun = true;
    this.subject = this.graphName = this.ownGraph = NOT_PLAIN;
    terms.starts.use(syntax.namespaces);
    terms.begin(syntax.format === 'turtle');
    const taken = this.readStatements(syntax) - MARGIN;
    terms.end();
    if (taken > 0) {
      const lastLine = decode(source.lastIndexOf(LF, taken - 2) + 1, taken, source)!;
      const [hasTriples, hasGraphNames] = [this.ownGraph >= 0, this.graphName >= 0];
      syntax.onRead({
        lineCount: this.lineCount,
        lastColumn: lastLine.trimEnd().length + 1,
        hasTriples,
        hasGraphNames,
      });
    }
    return taken;
  }

  /** Returns where the last whole statement ends. */
  private readStatements(syntax: PlainSyntax): number {
    const { terms } = this;
    const { into } = this.context;
    const isTurtle = syntax.format === 'turtle';
    this.lineCount = 0;
    terms.at = MARGIN;
    for (;;) {
      const { at } = terms;
      const { quadCount } = into;
      const { graphName, ownGraph } = this;
      this.breaks = 0;
      this.skipSpace();
      if (!(isTurtle ? this.readTriples(syntax) : this.readLine(syntax)) || !this.readEnd()) {
        into.quadCount = quadCount;
        this.graphName = graphName;
        this.ownGraph = ownGraph;
        return at;
      }
      this.lineCount += this.breaks + 1;
    }
  }

  private readLine(syntax: PlainSyntax): boolean {
    const { terms } = this;
    const subject = (this.subject = terms.resource(this.subject));
    if (subject < 0) return false;
    this.skipBlanks();
    const predicate = terms.predicate();
    if (predicate < 0) return false;
    this.skipBlanks();
    const object = terms.object();
    if (object < 0) return false;
    const isNamed = this.skipBlanks() !== DOT && syntax.format === 'nquads';
    const graph = isNamed ? (this.graphName = terms.resource(this.graphName)) : this.graphOf(syntax);
    this.context.into.quad(subject, predicate, object, graph);
    return graph >= 0;
  }

  private readTriples(syntax: PlainSyntax): boolean {
    const { terms } = this;
    const subject = (this.subject = terms.resource(this.subject));
    if (subject < 0) return false;
    this.skipSpace();
    for (;;) {
      const predicate = terms.predicate();
      if (predicate < 0) return false;
      let mark: number;
      do {
        this.skipSpace();
        const object = terms.object();
        if (object < 0) return false;
        this.context.into.quad(subject, predicate, object, this.graphOf(syntax));
        mark = this.skipSpace();
        if (mark === COMMA || mark === SEMICOLON) terms.at++;
      } while (mark === COMMA);
      if (mark !== SEMICOLON || this.skipSpace() === DOT) return true;
    }
  }

  /** Reads the dot, and the end of its line. */
  private readEnd(): boolean {
    const { terms } = this;
    if (this.skipBlanks() !== DOT) return false;
    terms.at++;
    if (this.skipBlanks() === CR) terms.at++;
    return bytes[terms.at++] === LF;
  }

  private graphOf({ graph }: PlainSyntax): number {
    return this.ownGraph >= 0 ? this.ownGraph : (this.ownGraph = this.terms.given(graph));
  }

  /** Returns the byte after them. */
  private skipBlanks(): number {
    let { at } = this.terms;
    while (IS_BLANK[bytes[at]]) at++;
    return bytes[(this.terms.at = at)];
  }

  /** As `skipBlanks`, and past line breaks. */
  private skipSpace(): number {
    const { terms } = this;
    for (; ; terms.at++) {
      const byte = this.skipBlanks();
      if (byte === LF) this.breaks++;
      else if (byte !== CR || bytes[terms.at + 1] !== LF) return byte;
    }
  }
}
