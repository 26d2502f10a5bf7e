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

/** The one class of every failure that Sixfold reports. Tell failures apart by `code`. */
export class SixfoldError extends Error {
  override readonly name = 'SixfoldError';
  readonly code: ErrorCode;
  /** Where in a document or query the fault is, counted from 1. */
  declare readonly line?: number;
  declare readonly column?: number;
  /** For `LAYOUT`: the identifier of the object that does not fit, and the field at fault. */
  declare readonly subject?: string;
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
