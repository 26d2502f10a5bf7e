import { SixfoldError } from 'sixfold';

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export function isCancellation(error: unknown): boolean {
  if (error instanceof SixfoldError) return error.code === 'ABORTED';
  return error instanceof DOMException && error.name === 'AbortError';
}
