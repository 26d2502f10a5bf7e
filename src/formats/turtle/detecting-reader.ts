import { SixfoldError } from '../../errors/error.js';
import { NQuadsReader } from '../nquads/reader.js';
import type { ReadContext, QuadReader } from '../input/reader.js';
import { SLICE_LENGTH } from '../input/text-slices.js';
import { TurtleReader } from './reader.js';

/**
 * Reads a document of unknown format. Its start cannot tell: any number of plain triples may come before the first
 * graph name or the first Turtle abbreviation. But a plain triple means the same in all four formats, so the
 * document is read as N-Quads up to the first line that is not, and from there as TriG, which includes Turtle.
 */
export class DetectingReader implements QuadReader {
  private readonly nquads: NQuadsReader;
  private trig: TurtleReader | undefined;
  /** Text that the N-Quads reader gave back. All of a long line comes at once, so it is sliced again. */
  private backlog = '';
  private isEndDue = false;

  constructor(private readonly context: ReadContext) {
    this.nquads = new NQuadsReader('nquads', context);
  }

  write(text: string): void {
    if (this.trig) this.trig.write(text);
    else this.attempt(() => this.nquads.write(text));
  }

  end(): void {
    if (!this.trig) this.attempt(() => this.nquads.end());
    this.isEndDue = true;
  }

  resume(): boolean {
    if (!this.trig) return false;
    if (this.backlog) {
      const splitsPair = (this.backlog.codePointAt(SLICE_LENGTH - 1) ?? 0) > 0xffff;
      const length = splitsPair ? SLICE_LENGTH + 1 : SLICE_LENGTH;
      this.trig.write(this.backlog.slice(0, length));
      this.backlog = this.backlog.slice(length);
    } else if (this.isEndDue) {
      this.isEndDue = false;
      this.trig.end();
    } else {
      return false;
    }
    return true;
  }

  private attempt(read: () => void): void {
    try {
      read();
    } catch (error) {
      if (!(error instanceof SixfoldError) || this.nquads.hasGraphNames) throw error;
      this.backlog = this.nquads.unread();
      this.trig = new TurtleReader('trig', this.context, error.line);
    }
  }
}
