import { hasCode, SixfoldError } from '../../errors/error.js';

/**
 * Stands in the text for bytes that could not be decoded, while invalid statements are skipped. It is a lone surrogate,
 * which no valid text holds.
 */
export const UNDECODED = '\udfff';

const ADVICE = ' Pass onInvalid to skip invalid statements and load the rest.';
const ABOUT_UNDECODED = /\udfff|\\udfff|lone surrogate/u;

/** A `SYNTAX` error as plain data, which crosses to the page. */
export interface InvalidStatement {
  readonly message: string;
  readonly line?: number;
  readonly column?: number;
}

/** What becomes of a document's invalid statements: `advise` refuses them too, and names the option that skips them. */
type InvalidPolicy = 'refuse' | 'advise' | 'skip';

/** Decides whether an invalid statement ends the reading, and otherwise collects the reports. */
export class InvalidStatements {
  readonly areSkipped: boolean;
  /** What `UNDECODED` stands for, once the text has held it. */
  undecoded: string | undefined;
  /** Sees the first report, and throws if the document is not worth reading on. */
  onFirst: ((error: SixfoldError) => void) | undefined;
  private reports: InvalidStatement[] = [];

  constructor(private readonly policy: InvalidPolicy = 'refuse') {
    this.areSkipped = policy === 'skip';
  }

  /** How many reports wait to be taken. */
  get count(): number {
    return this.reports.length;
  }

  /** Returns if the reader may leave out the statement that caused this error. Throws it otherwise. */
  skip(error: unknown): void {
    if (!hasCode(error, 'SYNTAX') || this.policy === 'refuse') throw error;
    const { message, line, column } = this.explained(error);
    if (!this.areSkipped) throw new SixfoldError('SYNTAX', message + ADVICE, { line, column });
    this.onFirst?.(error);
    this.onFirst = undefined;
    this.reports.push({ message, line, column });
  }

  /** To a reader, undecoded bytes are just an unexpected character. */
  explained(error: SixfoldError): SixfoldError {
    const { line, message } = error;
    if (!this.undecoded || !ABOUT_UNDECODED.test(message)) return error;
    return new SixfoldError('SYNTAX', `Line ${line}: ${this.undecoded}.`, { line });
  }

  /** The reports since the last call, in the order in which they were made. */
  take(): InvalidStatement[] {
    return this.reports.splice(0);
  }
}
