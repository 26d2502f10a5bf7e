import { messageOf } from './describe.js';
import { type ErrorCode, SixfoldError } from './error.js';

/** An error as plain data. Comlink alone would keep only the name, message and stack. */
export interface ErrorEnvelope {
  code: ErrorCode;
  message: string;
  line?: number;
  column?: number;
  cause?: { name: string; message: string; stack?: string };
}

export function sealError(error: unknown): ErrorEnvelope {
  const known =
    error instanceof SixfoldError
      ? error
      : new SixfoldError('INTERNAL', `Sixfold failed unexpectedly: ${messageOf(error)}`, { cause: error });
  const { code, message, line, column, cause } = known;
  if (!(cause instanceof Error)) return { code, message, line, column };
  return {
    code,
    message,
    line,
    column,
    cause: { name: cause.name, message: cause.message, stack: cause.stack },
  };
}

export function openError({ code, message, line, column, cause }: ErrorEnvelope): SixfoldError {
  return new SixfoldError(code, message, { line, column, cause: cause && Object.assign(new Error(), cause) });
}
