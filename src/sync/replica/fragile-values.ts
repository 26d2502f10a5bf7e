/**
 * A server applies a patch by parsing the document and writing it again, and may do so with JavaScript's numbers. Node
 * Solid Server rounds a large integer one patch later than it got it, and writes `INF` as text that no parser reads. No
 * check can catch either in time, so a document with such a value is written whole.
 */
import { type EncodedTerm, valueOfTerm, xsdNameOfTerm } from '../../terms/encoded-term.js';

export function isFragileNumber(term: EncodedTerm): boolean {
  const type = xsdNameOfTerm(term);
  if (type !== 'integer' && type !== 'decimal' && type !== 'double') return false;
  const text = valueOfTerm(term);
  const value = text === '' ? NaN : Number(text);
  if (type === 'double') return !Number.isFinite(value);
  if (type === 'integer') return !Number.isSafeInteger(value);
  const digitsOf = (number: string): string => number.replace(/[+.-]/g, '').replace(/^0+|0+$/g, '');
  return digitsOf(String(value)) !== digitsOf(text);
}
