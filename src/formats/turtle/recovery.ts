import { hasCode, type SixfoldError } from '../../errors/error.js';
import type { EncodedTerm } from '../../terms/encoded-term.js';
import { errorAt, type ReadContext } from '../input/reader.js';
import type { Cursor, Position } from './cursor.js';
import type { Token } from './lexer.js';
import type { Parser } from './parser.js';
import { mayStartStatement, Skipper } from './skipper.js';

/** How far back the reader goes to try a line as the start of a statement. */
const MAX_RETRY_LENGTH = 2 ** 16;

/** A line inside a statement that is laid out like the start of another. */
interface Candidate extends Position {
  /** Where the token before it ends. */
  readonly previousLine: number;
  readonly previousColumn: number;
  readonly isInBrackets: boolean;
}

/** An error whose report waits for what becomes of the text from a candidate on. */
interface Retry {
  readonly error: SixfoldError;
  readonly offset: number;
  readonly from: Candidate;
}

/**
 * Takes an invalid statement of Turtle out whole, and finds the next. A statement that lacks its end runs into the next
 * one before the fault shows, so the reader first goes back to the line where that seems to start.
 */
export class Recovery {
  private skipper: Skipper | undefined;
  private skippedFrom = 0;
  private candidate: Candidate | undefined;
  private retry: Retry | undefined;
  private previous: Token = '.';
  private indentation = 0;
  private lineIndentation = 0;
  /** The quads of the batch before this one belong to whole statements. */
  private wholeCount = 0;
  /** The terms of the quads that the open statement had in earlier slices, four for each. */
  private held: EncodedTerm[][] = [];

  constructor(
    private readonly cursor: Cursor,
    private readonly parser: Parser,
    private readonly context: ReadContext,
  ) {}

  /** Whether the last invalid statement is yet to be dealt with. */
  get isBusy(): boolean {
    return this.skipper !== undefined || this.retry !== undefined;
  }

  /** The offset from which the text is still needed. */
  keptFrom(next: number): number {
    if (this.candidate && next - this.candidate.offset > MAX_RETRY_LENGTH) this.candidate = undefined;
    return this.candidate?.offset ?? next;
  }

  /** The batch may be taken between two steps, so the quads of an open statement wait outside it. */
  startStep(): void {
    this.wholeCount = this.context.into.quadCount;
  }

  endStep(): void {
    const cells = this.context.into.truncate(this.wholeCount);
    if (cells.length > 0) this.held.push(cells);
  }

  /** Passes over a token of an invalid statement, if the cursor is in one. */
  skipToken(): boolean {
    const { skipper } = this;
    if (!skipper) return false;
    if (!skipper.step()) return true;
    this.skipper = undefined;
    if (skipper.isInBraces) {
      const problem = 'A "{" is never closed, so the rest of the document was skipped';
      this.context.invalid.skip(errorAt('SYNTAX', problem, this.skippedFrom));
    }
    return true;
  }

  beforeToken(): void {
    const { cursor } = this;
    const isFirstOnLine = cursor.line !== cursor.previousLine || cursor.previousColumn === 1;
    if (isFirstOnLine) this.lineIndentation = cursor.offset + cursor.at - cursor.lineOffset;
    if (this.parser.isBetweenStatements) {
      this.indentation = this.lineIndentation;
    } else if (isFirstOnLine && mayStartStatement(cursor, this.previous, this.indentation)) {
      const { previousLine, previousColumn } = cursor;
      this.candidate = {
        ...cursor.tokenPosition,
        previousLine,
        previousColumn,
        isInBrackets: this.parser.depth > 0,
      };
    }
  }

  afterToken(token: Token): void {
    this.previous = token;
    if (!this.parser.isBetweenStatements) return;
    const { into } = this.context;
    if (this.retry) this.reportUnfinished(this.retry);
    if (this.held.length > 0) {
      for (const cells of [...this.held.splice(0), into.truncate(this.wholeCount)]) {
        const indexes = cells.map((term) => into.term(term));
        for (let at = 0; at < cells.length; at += 4)
          into.quad(indexes[at], indexes[at + 1], indexes[at + 2], indexes[at + 3]);
      }
    }
    this.wholeCount = into.quadCount;
    this.candidate = undefined;
  }

  /** Handles an error in the token at which the cursor stands. */
  recover(error: unknown): void {
    if (!hasCode(error, 'SYNTAX')) throw error;
    const { cursor, parser, candidate, retry } = this;
    const { offset } = cursor.tokenPosition;
    const { depth, isInGraph } = parser;
    const isRetried = retry !== undefined && offset <= retry.offset;
    // If the line reads as a statement up to the fault, two statements are invalid. Otherwise it was part of the first.
    const isOneStatement = isRetried && (offset < retry.offset || retry.from.isInBrackets);
    if (retry && !isOneStatement) this.reportUnfinished(retry);
    this.context.into.truncate(this.wholeCount);
    this.held = [];
    this.candidate = this.retry = undefined;
    parser.abandonStatement();
    if (candidate && !isRetried && offset - candidate.offset <= MAX_RETRY_LENGTH) {
      this.retry = { error, offset, from: candidate };
      cursor.moveTo(candidate);
      cursor.previousLine = candidate.previousLine;
    } else {
      this.context.invalid.skip(isOneStatement ? retry.error : error);
      this.skipper = new Skipper(cursor, depth, this.indentation, isInGraph);
      this.skippedFrom = cursor.line;
    }
  }

  private reportUnfinished({ from }: Retry): void {
    this.retry = undefined;
    const problem = `The statement is not finished before the next one starts on line ${from.line}`;
    this.context.invalid.skip(errorAt('SYNTAX', problem, from.previousLine, from.previousColumn));
  }
}
