/** The functions on strings. Lengths and positions count code points. */
import { annotationOfTerm, encodeAnnotated, hasAnnotation } from '../../../terms/encoded-term.js';
import { matchesLanguage } from '../../../terms/language-range.js';
import { binary, type FunctionDefinition, type Family, unary, variadic } from '../evaluator.js';
import { checkedValue, checkLength, stringValue, textLike } from '../text.js';
import { booleanValue, integerValue, isNumeric, isText, type Value } from '../value.js';

const HIGH_SURROGATE = /[\uD800-\uDBFF]/;
const EMPTY = stringValue('');

function onText(apply: (value: Value) => Value): FunctionDefinition {
  return unary((value) => (isText(value.type) ? apply(value) : undefined));
}

/** A function of two compatible strings: the second has no language, or that of the first. */
function onCompatible(apply: (a: Value, b: string) => Value | undefined): FunctionDefinition {
  return binary((a, b) =>
    isText(a.type) && (b.type === 'string' || annotationOfTerm(a.term) === annotationOfTerm(b.term))
      ? apply(a, b.text)
      : undefined,
  );
}

function countCodePoints(text: string): number {
  if (!HIGH_SURROGATE.test(text)) return text.length;
  let count = 0;
  for (let at = 0; at < text.length; at = skip(text, at, 1)) count++;
  return count;
}

/** The offset that lies `count` code points after `at`, or the end of the text. */
function skip(text: string, at: number, count: number): number {
  for (; count > 0 && at < text.length; count--) at += text.codePointAt(at)! > 0xffff ? 2 : 1;
  return at;
}

/** As `fn:substring`: the code points at the positions from `start`, counted from 1, to before `start + length`. */
function substring([source, start, length]: Value[]): Value | undefined {
  if (!isText(source.type) || !isNumeric(start.type) || (length && !isNumeric(length.type))) return undefined;
  const { text } = source;
  const first = Math.round(start.number);
  const end = length ? first + Math.round(length.number) : Infinity;
  const from = skip(text, 0, first - 1);
  return textLike(source, text.slice(from, skip(text, from, end - Math.max(first, 1))));
}

function concatenate(values: Value[]): Value | undefined {
  if (!values.every((value) => isText(value.type))) return undefined;
  if (values.length === 0) return EMPTY;
  let annotation = annotationOfTerm(values[0].term);
  let text = '';
  for (const value of values) {
    if (!hasAnnotation(value.term, annotation)) annotation = annotationOfTerm(EMPTY.term);
    text += value.text;
    checkLength(text.length);
  }
  return checkedValue(encodeAnnotated(text, annotation));
}

function encodeForUri({ text }: Value): Value {
  const escape = (mark: string) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`;
  const encoded = encodeURIComponent(text);
  checkLength(encoded.length);
  return stringValue(encoded.replace(/[!'()*]/g, escape));
}

export const STRINGS: Family = {
  strlen: onText(({ text }) => integerValue(countCodePoints(text))),
  substr: variadic(2, 3, substring),
  ucase: onText((value) => textLike(value, value.text.toUpperCase())),
  lcase: onText((value) => textLike(value, value.text.toLowerCase())),
  strstarts: onCompatible(({ text }, part) => booleanValue(text.startsWith(part))),
  strends: onCompatible(({ text }, part) => booleanValue(text.endsWith(part))),
  contains: onCompatible(({ text }, part) => booleanValue(text.includes(part))),
  strbefore: onCompatible((value, part) => {
    const at = value.text.indexOf(part);
    return at < 0 ? EMPTY : textLike(value, value.text.slice(0, at));
  }),
  strafter: onCompatible((value, part) => {
    const at = value.text.indexOf(part);
    return at < 0 ? EMPTY : textLike(value, value.text.slice(at + part.length));
  }),
  encode_for_uri: onText(encodeForUri),
  concat: variadic(0, Infinity, concatenate),
  langmatches: binary((tag, range) =>
    tag.type === 'string' && range.type === 'string'
      ? booleanValue(matchesLanguage(tag.text, range.text))
      : undefined,
  ),
};
