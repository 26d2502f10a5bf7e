/** Computed terms that are made of text, and so can grow past what the store holds. */
import { SixfoldError } from '../../errors/error.js';
import {
  annotationOfTerm,
  encodeAnnotated,
  type EncodedTerm,
  encodeString,
} from '../../terms/encoded-term.js';
import { MAX_TERM_LENGTH } from '../../terms/grammar.js';
import { type Value, valueOf } from './value.js';

export function checkLength(length: number): void {
  if (length <= MAX_TERM_LENGTH) return;
  throw new SixfoldError('LIMIT', `A computed term is over the limit of ${MAX_TERM_LENGTH} characters.`);
}

export function checkedValue(term: EncodedTerm): Value {
  checkLength(term.length);
  return valueOf(term);
}

export function stringValue(text: string): Value {
  return checkedValue(encodeString(text));
}

/** A literal with the language and direction of `model`. */
export function textLike(model: Value, text: string): Value {
  return checkedValue(encodeAnnotated(text, annotationOfTerm(model.term)));
}
