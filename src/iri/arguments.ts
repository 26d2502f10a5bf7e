/** Checks of what the public functions are given. */
import { describe, excerpt } from '../errors/describe.js';
import { SixfoldError } from '../errors/error.js';
import { type Components, splitIri } from './components.js';
import { hidePassword } from './password.js';
import { iriSyntaxProblem, referenceSyntaxProblem, type SyntaxProblem } from './validate.js';

export function checkString(value: unknown, role: string): void {
  if (typeof value === 'string') return;
  const advice = typeof value === 'object' && value !== null && 'termType' in value ? ' Pass its value.' : '';
  throw new SixfoldError(
    'INVALID_ARGUMENT',
    `The ${role} must be a string, not ${describe(value)}.${advice}`,
  );
}

/** The components of a valid IRI. `role` names the argument in an error. */
export function checkedIri(iri: string, role = 'IRI'): Components {
  return checked(iri, role, iriSyntaxProblem);
}

/** The components of a valid IRI or relative reference. */
export function checkedReference(reference: string, role = 'IRI'): Components {
  return checked(reference, role, referenceSyntaxProblem);
}

export function syntaxError(role: string, text: string, { position, message }: SyntaxProblem): SixfoldError {
  const column = position + 1;
  return new SixfoldError(
    'SYNTAX',
    `The ${role} ${excerpt(hidePassword(text))} is invalid at column ${column}: ${message}.`,
    { line: 1, column },
  );
}

function checked(text: string, role: string, problemOf: typeof iriSyntaxProblem): Components {
  checkString(text, role);
  const problem = problemOf(text);
  if (problem) throw syntaxError(role, text, problem);
  return splitIri(text);
}
