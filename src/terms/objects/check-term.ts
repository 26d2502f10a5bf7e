import { describe } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import { isTerm } from './factory.js';

/** For the public functions over terms, which may well be given an unbound variable of a row. */
export function checkTerm(value: unknown): void {
  if (!isTerm(value)) throw new SixfoldError('INVALID_TERM', `Expected an RDF term, not ${describe(value)}.`);
}
