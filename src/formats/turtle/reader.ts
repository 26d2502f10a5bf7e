import {
  errorAt,
  MAX_PENDING_LENGTH,
  type PlainSyntax,
  type QuadReader,
  type ReadContext,
} from '../input/reader.js';
import { SLICE_LENGTH } from '../input/text-slices.js';
import { Cursor, INCOMPLETE } from './cursor.js';
import { Lexer } from './lexer.js';
import { Parser } from './parser.js';
import { Recovery } from './recovery.js';

/** Reads Turtle and TriG, with no object for a quad or a term. */
export class TurtleReader implements QuadReader {
  /** Whether a statement, a directive or the start of a graph has been read whole. */
  hasStatements = false;
  private readonly cursor: Cursor;
  private readonly lexer: Lexer;
  private readonly parser: Parser;
  private readonly recovery: Recovery | undefined;
  /** Slices that the cursor has not been given yet. */
  private waiting: string[] = [];
  private waitingLength = 0;
  private hasText = false;

  constructor(
    format: 'turtle' | 'trig',
    private readonly context: ReadContext,
    firstLine = 1,
  ) {
    const cursor = (this.cursor = new Cursor(firstLine));
    this.lexer = new Lexer(cursor, context);
    this.parser = new Parser(format === 'trig', cursor, this.lexer, context);
    if (context.invalid.areSkipped) this.recovery = new Recovery(cursor, this.parser, context);
  }

  write(text: string): void {
    const { cursor } = this;
    this.waiting.push(text);
    this.waitingLength += text.length;
    const unread = cursor.text.length - cursor.at;
    // A long token is read again only when its text has doubled, so it costs linear time however it is cut.
    const isWorthReading = unread < 1024 || this.waitingLength >= unread;
    if (isWorthReading || unread + this.waitingLength > MAX_PENDING_LENGTH) this.feed(false);
  }

  end(): void {
    this.feed(true);
  }

  resume(): boolean {
    if (!this.hasText) return false;
    this.step();
    return true;
  }

  plainSyntax(): PlainSyntax | undefined {
    const { cursor, parser } = this;
    const isAllRead = cursor.at === cursor.text.length && this.waitingLength === 0;
    const isAtLineStart = cursor.lineOffset === cursor.offset + cursor.at;
    if (!isAllRead || !isAtLineStart || !parser.isBetweenStatements || this.recovery?.isBusy)
      return undefined;
    return {
      format: 'turtle',
      graph: parser.graph,
      namespaces: this.lexer.iris.namespaces,
      onRead: ({ lineCount, lastColumn }) => {
        cursor.previousLine = (cursor.line += lineCount) - 1;
        cursor.previousColumn = lastColumn;
      },
    };
  }

  private feed(isFinal: boolean): void {
    const { cursor } = this;
    const next = cursor.offset + cursor.at;
    cursor.extend(this.waiting, this.recovery?.keptFrom(next) ?? next, isFinal);
    this.waiting = [];
    this.waitingLength = 0;
    this.hasText = true;
    this.step();
  }

  /** Reads about a slice of the cursor's text. */
  private step(): void {
    const { cursor, recovery } = this;
    const stop = cursor.at + 2 * SLICE_LENGTH;
    this.parser.forgetIndexes();
    recovery?.startStep();
    while (this.hasText && cursor.at < stop) {
      try {
        this.readTokens(stop);
      } catch (error) {
        cursor.moveTo(cursor.tokenPosition);
        if (error === INCOMPLETE) this.waitForText();
        else if (recovery) recovery.recover(error);
        else this.context.invalid.skip(error);
      }
    }
    recovery?.endStep();
  }

  private readTokens(stop: number): void {
    const { cursor, lexer, parser, recovery } = this;
    while (cursor.at < stop) {
      if (recovery?.skipToken()) continue;
      const char = cursor.startToken();
      recovery?.beforeToken();
      const token = lexer.read(char);
      parser.take(token);
      cursor.endToken();
      recovery?.afterToken(token);
      this.hasStatements ||= parser.isBetweenStatements;
      if (token === 'end') return void (this.hasText = false);
    }
  }

  private waitForText(): void {
    const { cursor } = this;
    this.hasText = false;
    if (cursor.text.length - cursor.at <= MAX_PENDING_LENGTH) return;
    throw errorAt('LIMIT', `No token ends within the next ${MAX_PENDING_LENGTH} characters`, cursor.line);
  }
}
