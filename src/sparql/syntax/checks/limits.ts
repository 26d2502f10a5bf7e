/** The bounds on one request. They keep parsing linear, and every recursive walk within a worker's stack. */
import { SixfoldError } from '../../../errors/error.js';

/** The most UTF-16 units in a request. */
export const MAX_REQUEST_LENGTH = 2 ** 25;

/** The most UTF-16 units in a request's distinct IRIs together, once prefixes and the base are applied. */
export const MAX_EXPANDED_LENGTH = 2 ** 26;

/** The most terms, keywords and punctuation marks in a request. */
export const MAX_TOKENS = 2_000_000;

/** How deeply brackets of any kind may nest. The stack of a Chromium worker holds the parser at this depth. */
export const MAX_NESTING = 40;

/**
 * How deep the algebra may be. Each pattern of a join, and each BIND or path step in a row, is one level. Each
 * OPTIONAL, MINUS or arithmetic operator in a row is two.
 */
export const MAX_DEPTH = 1_000;

/** The most variables in a query or in one operation of an update, with blank nodes and aggregates. */
export const MAX_VARIABLES = 5_000;

/** The most operations in an update. */
export const MAX_UPDATE_STEPS = 10_000;

export function overLimit(limit: number, what: string): SixfoldError {
  return new SixfoldError('LIMIT', `The request has more than ${limit} ${what}.`);
}
