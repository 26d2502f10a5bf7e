/** Computed terms that are made of text, and so can grow past what the store holds. */
import { SixfoldError } from '../../errors/error.js';
import { type Code, stringCode, valueStart } from '../../terms/code.js';
import { MAX_TERM_LENGTH } from '../../terms/grammar.js';
import { type Value, valueOf } from './value.js';

export function checkLength(length: number): void {
  if (length <= MAX_TERM_LENGTH) return;
  throw new SixfoldError('LIMIT', `A computed term is over the limit of ${MAX_TERM_LENGTH} characters.`);
}

export function checkedValue(code: Code): Value {
  checkLength(code.length);
  return valueOf(code);
}

export function stringValue(text: string): Value {
  return checkedValue(stringCode(text));
}

/** What comes before the text in a literal's code. It is equal where datatype, language and direction are. */
export function headOf({ code }: Value): string {
  return code.slice(0, valueStart(code));
}

/** A literal with the language and direction of `model`. */
export function textLike(model: Value, text: string): Value {
  return checkedValue(headOf(model) + text);
}
