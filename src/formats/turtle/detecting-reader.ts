import { hasCode, SixfoldError } from '../../errors/error.js';
import { QuadBatcher } from '../../terms/batch.js';
import { DeclaredPrefixes } from '../input/declared-prefixes.js';
import { InvalidStatements } from '../input/invalid-statements.js';
import { MAX_PENDING_LENGTH, type QuadReader, type ReadContext } from '../input/reader.js';
import { NQuadsReader } from '../nquads/reader.js';
import { TurtleReader } from './reader.js';

/** A statement with this many quads is Turtle, however it ends. */
const CONVINCING_QUADS = 100;
const OPEN_LINE = /^[^\r\n]*[;,[({][ \t]*[\r\n]/;

type Verdict = 'turtle' | 'invalid line' | 'undecided';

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
  /** The text from a line on that could not be judged yet, and how long it was then. */
  private backlog = '';
  private judgedLength = 0;
  /** Why the N-Quads reader was stopped. */
  private verdict: Verdict | undefined;
  private hasEnded = false;

  constructor(private readonly context: ReadContext) {
    this.nquads = new NQuadsReader('nquads', context, (error) => this.skipOrStop(error));
  }

  write(text: string): void {
    if (this.trig) return this.trig.write(text);
    this.backlog += text;
    if (this.backlog.length >= 2 * this.judgedLength) this.readLines();
  }

  end(): void {
    this.hasEnded = true;
    if (!this.trig) this.readLines();
    this.trig?.end();
  }

  resume(): boolean {
    return this.trig?.resume() ?? false;
  }

  private readLines(): void {
    const { backlog, nquads } = this;
    this.backlog = '';
    this.judgedLength = 0;
    this.verdict = undefined;
    try {
      nquads.write(backlog);
      if (this.hasEnded) nquads.end();
    } catch (error) {
      if (this.verdict === undefined) throw error;
      const text = nquads.takeBack();
      if (this.verdict === 'undecided') return void (this.judgedLength = (this.backlog = text).length);
      this.trig = new TurtleReader('trig', this.context, (error as SixfoldError).line);
      this.trig.write(text);
    }
  }

  private skipOrStop(error: unknown): void {
    const { invalid } = this.context;
    if (error instanceof SixfoldError && !this.nquads.hasGraphNames) {
      const verdict = invalid.areSkipped ? this.judge(this.nquads.unread) : 'turtle';
      if (verdict !== 'invalid line') {
        this.verdict = verdict;
        throw error;
      }
    }
    invalid.skip(error);
  }

  /** Tries the first statement of a text as TriG. */
  private judge(text: string): Verdict {
    if (text.length > MAX_PENDING_LENGTH || (!this.nquads.hasTriples && OPEN_LINE.test(text)))
      return 'turtle';
    const into = new QuadBatcher();
    const invalid = Object.assign(new InvalidStatements(), { undecoded: this.context.invalid.undecoded });
    const trial = new TurtleReader('trig', {
      ...this.context,
      into,
      invalid,
      prefixes: new DeclaredPrefixes(),
    });
    const isConvincing = (): boolean => trial.hasStatements || into.quadCount >= CONVINCING_QUADS;
    try {
      trial.write(text);
      if (this.hasEnded) trial.end();
      while (!isConvincing() && trial.resume());
    } catch (error) {
      if (!hasCode(error, 'SYNTAX')) return 'turtle';
      if (error.line === 1 || !isConvincing()) return 'invalid line';
    }
    return isConvincing() ? 'turtle' : 'undecided';
  }
}
