import { hasCode, SixfoldError } from '../../errors/error.js';
import { QuadBatcher } from '../../terms/batch.js';
import { MAX_TERM_LENGTH } from '../../terms/grammar.js';
import { DeclaredPrefixes } from '../input/declared-prefixes.js';
import { InvalidStatements } from '../input/invalid-statements.js';
import type { PlainSyntax, QuadReader, ReadContext } from '../input/reader.js';
import { NQuadsReader } from '../nquads/reader.js';
import { TurtleReader } from './reader.js';

/** A statement with this many quads is Turtle, however it ends. */
const CONVINCING_QUADS = 100;
const OPEN_LINE = /^[^\r\n]*[;,[({][ \t]*[\r\n]/;

/** A slice of the document, or null for its end. */
type Piece = string | null;
type Verdict = 'turtle' | 'invalid line' | undefined;

const feed = (reader: QuadReader, piece: Piece): void =>
  piece === null ? reader.end() : reader.write(piece);

/** Tries one statement as TriG, and keeps the text that this takes. */
class Trial {
  readonly pieces: Piece[] = [];
  private readonly into = new QuadBatcher();
  private readonly reader: TurtleReader;
  private length = 0;

  constructor(
    context: ReadContext,
    /** Where the statement starts. */
    readonly line: number,
  ) {
    const invalid = Object.assign(new InvalidStatements(), { undecoded: context.invalid.undecoded });
    this.reader = new TurtleReader('trig', {
      ...context,
      into: this.into,
      invalid,
      prefixes: new DeclaredPrefixes(),
    });
  }

  private get isConvincing(): boolean {
    return this.reader.hasStatements || this.into.quadCount >= CONVINCING_QUADS;
  }

  /** Undefined while the statement goes on. */
  judge(piece: Piece): Verdict {
    this.pieces.push(piece);
    this.length += piece?.length ?? 0;
    try {
      feed(this.reader, piece);
      while (!this.isConvincing && this.reader.resume());
    } catch (error) {
      if (!hasCode(error, 'SYNTAX')) return 'turtle';
      if (error.line === 1 || !this.isConvincing) return 'invalid line';
    }
    if (this.isConvincing) return 'turtle';
    // A string that has been open for so long is no term. The reader may lag by half of the text.
    return this.length > 2 * MAX_TERM_LENGTH ? 'invalid line' : undefined;
  }
}

/**
 * Reads a document of unknown format. Its start cannot tell: any number of plain triples may come before the first
 * graph name or the first Turtle abbreviation. But a plain triple means the same in all four formats, so the
 * document is read as N-Quads up to the first line that is not, and from there as TriG, which includes Turtle.
 *
 * Where invalid statements are skipped, such a line must start a valid statement of TriG. Otherwise one bad line would
 * make the graph names after it invalid too.
 */
export class DetectingReader implements QuadReader {
  private readonly nquads: NQuadsReader;
  private trig: TurtleReader | undefined;
  /** The pieces that are yet to be read. */
  private queue: Piece[] = [];
  /** That of the line at which the N-Quads reader has stopped. */
  private trial: Trial | undefined;
  private verdict: Verdict;
  private invalidLine = 0;

  constructor(private readonly context: ReadContext) {
    this.nquads = new NQuadsReader('nquads', context, (error) => this.skipOrStop(error));
  }

  write(text: string): void {
    this.queue.push(text);
  }

  end(): void {
    this.queue.push(null);
  }

  resume(): boolean {
    if (this.trig?.resume()) return true;
    const piece = this.queue.shift();
    if (piece === undefined) return false;
    if (this.trig) feed(this.trig, piece);
    else if (this.trial) this.verdict = this.trial.judge(piece);
    else this.readLines(piece);
    if (this.trial && this.verdict) this.endTrial(this.trial);
    return true;
  }

  plainSyntax(): PlainSyntax | undefined {
    return this.trial ? undefined : (this.trig ?? this.nquads).plainSyntax();
  }

  private readLines(piece: Piece): void {
    try {
      feed(this.nquads, piece);
    } catch (error) {
      if (!this.trial) throw error;
      this.nquads.rewind();
      if (piece === null) this.queue.unshift(piece);
    }
  }

  private skipOrStop(error: unknown): void {
    const { context, nquads } = this;
    if (error instanceof SixfoldError && !nquads.hasGraphNames && error.line !== this.invalidLine) {
      const { unread } = nquads;
      const trial = new Trial(context, error.line!);
      const isPlain = !context.invalid.areSkipped || (!nquads.hasTriples && OPEN_LINE.test(unread));
      if (isPlain) trial.pieces.push(unread);
      this.verdict = isPlain ? 'turtle' : trial.judge(unread);
      if (this.verdict !== 'invalid line') {
        this.trial = trial;
        throw error;
      }
    }
    context.invalid.skip(error);
  }

  private endTrial({ pieces, line }: Trial): void {
    if (this.verdict === 'turtle') this.trig = new TurtleReader('trig', this.context, line);
    else this.invalidLine = line;
    this.queue = [...pieces, ...this.queue];
    this.trial = undefined;
  }
}
