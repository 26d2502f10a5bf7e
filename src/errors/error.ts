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
  | 'INTERNAL';

export interface ErrorDetails {
  line?: number;
  column?: number;
  cause?: unknown;
}

/** The one class of every failure that Sixfold reports. Tell failures apart by `code`. */
export class SixfoldError extends Error {
  override readonly name = 'SixfoldError';
  readonly code: ErrorCode;
  /** Where in a document or query the fault is, counted from 1. */
  declare readonly line?: number;
  declare readonly column?: number;

  constructor(code: ErrorCode, message: string, { line, column, cause }: ErrorDetails = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    if (line !== undefined) this.line = line;
    if (column !== undefined) this.column = column;
  }
}

export function hasCode(error: unknown, code: ErrorCode): error is SixfoldError {
  return error instanceof SixfoldError && error.code === code;
}
