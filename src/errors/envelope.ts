import { messageOf } from './describe.js';
import { type ErrorCode, SixfoldError } from './error.js';

/** An error as plain data. Comlink alone would keep only the name, message and stack. */
export interface ErrorEnvelope {
  code: ErrorCode;
  message: string;
  line?: number;
  column?: number;
  subject?: string;
  field?: string;
  cause?: { name: string; message: string; stack?: string };
}

/** How some work ended, as plain data. */
export type Outcome<T = unknown> = { readonly value: T } | { readonly error: ErrorEnvelope };

export function sealError(error: unknown): ErrorEnvelope {
  const known =
    error instanceof SixfoldError
      ? error
      : new SixfoldError('INTERNAL', `Sixfold failed unexpectedly: ${messageOf(error)}`, { cause: error });
  const { code, message, line, column, subject, field, cause } = known;
  const envelope = { code, message, line, column, subject, field };
  if (!(cause instanceof Error)) return envelope;
  return { ...envelope, cause: { name: cause.name, message: cause.message, stack: cause.stack } };
}

export function openError({ code, message, cause, ...details }: ErrorEnvelope): SixfoldError {
  return new SixfoldError(code, message, { ...details, cause: cause && Object.assign(new Error(), cause) });
}
