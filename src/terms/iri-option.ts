import { describe, excerpt } from '../errors/describe.js';
import { SixfoldError } from '../errors/error.js';
import { iriProblem } from './grammar.js';

/** Throws `INVALID_ARGUMENT` unless the option is an absolute IRI. `name` starts the message. */
export function checkIriOption(value: unknown, name: string): void {
  if (typeof value !== 'string') {
    throw new SixfoldError('INVALID_ARGUMENT', `${name} must be a string, not ${describe(value)}.`);
  }
  const problem = iriProblem(value);
  if (problem) throw new SixfoldError('INVALID_ARGUMENT', `${name}, ${excerpt(value)}, ${problem}.`);
}
