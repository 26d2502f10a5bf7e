import { iriSyntaxProblem, referenceSyntaxProblem } from './validate.js';

/** Whether a value is a string that is an IRI: it has a scheme, and may have a fragment. */
export function isIri(value: unknown): boolean {
  return typeof value === 'string' && !iriSyntaxProblem(value);
}

/** Whether a value is a string that is an IRI or a relative reference. */
export function isIriReference(value: unknown): boolean {
  return typeof value === 'string' && !referenceSyntaxProblem(value);
}

/** Whether a value is an IRI with no fragment. */
export function isAbsoluteIri(value: unknown): boolean {
  return typeof value === 'string' && !value.includes('#') && isIri(value);
}

/** Whether a value is a URI by RFC 3986: an IRI in ASCII. */
export function isUri(value: unknown): boolean {
  return typeof value === 'string' && !/[^!-~]/.test(value) && isIri(value);
}
