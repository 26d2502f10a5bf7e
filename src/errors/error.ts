/** What went wrong. Codes are stable; messages are for people and may change. */
export type ErrorCode =
  | 'SYNTAX'
  | 'INVALID_TERM'
  | 'INVALID_ARGUMENT'
  | 'LIMIT'
  | 'QUOTA'
  | 'CORRUPT'
  | 'FORMAT_VERSION'
  | 'CLOSED'
  | 'ABORTED'
  | 'WORKER'
  | 'STORAGE'
  | 'NETWORK'
  | 'CONFLICT'
  | 'DEADLOCK'
  | 'NO_INDEX'
  | 'LAYOUT'
  | 'INTERNAL';

interface ErrorDetails {
  line?: number;
  column?: number;
  subject?: string;
  field?: string;
  status?: number;
  cause?: unknown;
}

/**
 * The one class of every failure that Sixfold reports. Tell failures apart by `code`.
 *
 * @example
 * const error = await store.load('<urn:a> <urn:b> .').catch((error) => error);
 * console.log(error instanceof SixfoldError, error.code, error.line); // true SYNTAX 1
 */
export class SixfoldError extends Error {
  /** The name of the class. */
  override readonly name = 'SixfoldError';
  /** What went wrong. */
  readonly code: ErrorCode;
  /** For `SYNTAX`: the line of the fault in the document or query, counted from 1. */
  declare readonly line?: number;
  /** For `SYNTAX`: its column, counted from 1 in UTF-16 units, where that is known. */
  declare readonly column?: number;
  /** For `LAYOUT`: the identifier of the object that does not fit, or of the nearest one around it that has one. */
  declare readonly subject?: string;
  /** For `LAYOUT`: the path from there to the field at fault, such as `home.city`. */
  declare readonly field?: string;
  /** For `NETWORK` in sync: the HTTP status, where the server answered. */
  declare readonly status?: number;

  constructor(
    code: ErrorCode,
    message: string,
    { line, column, subject, field, status, cause }: ErrorDetails = {},
  ) {
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    if (line !== undefined) this.line = line;
    if (column !== undefined) this.column = column;
    if (subject !== undefined) this.subject = subject;
    if (field !== undefined) this.field = field;
    if (status !== undefined) this.status = status;
  }
}

/** A `NETWORK` error that is not the call's own: a feature's code could not be fetched. */
export class CodeUnavailable extends SixfoldError {}

export function hasCode(error: unknown, code: ErrorCode): error is SixfoldError {
  return error instanceof SixfoldError && error.code === code;
}
