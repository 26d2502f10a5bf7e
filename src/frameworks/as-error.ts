import { describe } from '../errors/describe.js';

/** An app's own code may throw anything, even `undefined`, which a component would take for no error. */
export function asError(thrown: unknown): Error {
  return thrown instanceof Error
    ? thrown
    : new Error(`A callback threw ${describe(thrown)}.`, { cause: thrown });
}
