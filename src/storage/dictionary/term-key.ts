/**
 * The keys under which the `keys` table lists a term. Every term has a text key, in which IRIs and literals sort by
 * their value. Numbers and dates also have a value key.
 */
import {
  asEncodedTerm,
  DEFAULT_GRAPH,
  type EncodedTerm,
  encodeIri,
  isLiteralTerm,
  isXsdLiteral,
  valueStart,
} from '../../terms/encoded-term.js';
import { hashText } from '../../terms/hash.js';
import { instantOfTerm } from '../../terms/instant.js';
import { numericOfTerm } from '../../terms/numeric.js';
import { splitsPair } from '../runs/pairs.js';

/** A key of this length or more is cut, and ends in a hash. Literals are cut sooner: they share less. */
const CUT_LITERALS_AT = 64;
const CUT_OTHERS_AT = 192;

/** Separates a literal's value from its datatype or language, neither of which can hold it. */
const VALUE_END = '\0';

export type Scale = 'number' | 'instant';

const SCALE_TAGS: Record<Scale, string> = { number: '#', instant: '@' };

/** The keys from `low` up to `high`. */
export interface KeyRange {
  readonly low: string;
  readonly high: string;
}

function cutLength(key: string): number {
  return key[0] === '"' ? CUT_LITERALS_AT : CUT_OTHERS_AT;
}

export function textKey(term: EncodedTerm): string {
  if (term === DEFAULT_GRAPH) return term;
  let key: string = term;
  if (isLiteralTerm(term)) {
    const start = valueStart(term);
    key = `"${term.slice(start, start + CUT_LITERALS_AT)}${VALUE_END}${term.slice(0, start)}`;
  }
  const cut = cutLength(key);
  if (key.length < cut) return key;
  return key.slice(0, splitsPair(key, cut) ? cut + 1 : cut) + hashText(term).toString(36);
}

/** Whether other terms may have this text key too, so that the term itself must be compared. */
export function isAmbiguous(key: string): boolean {
  return key.length >= cutLength(key);
}

/** The encoded term that has this key, if the key is a text key and holds all of it. */
export function termOfKey(key: string): EncodedTerm | undefined {
  if (isValueKey(key) || isAmbiguous(key)) return undefined;
  if (key[0] !== '"') return asEncodedTerm(key);
  const end = key.lastIndexOf(VALUE_END);
  return asEncodedTerm(key.slice(end + 1) + key.slice(1, end));
}

/** The keys of all IRIs and literals whose value starts with `prefix`; unless `exact`, of some others too. */
export function prefixKeys(prefix: string): { ranges: KeyRange[]; exact: boolean } {
  const lows = [`"${prefix}`.slice(0, CUT_LITERALS_AT), encodeIri(prefix).slice(0, CUT_OTHERS_AT)];
  return {
    ranges: lows.map((low) => ({ low, high: successor(low) })),
    exact: prefix.length < CUT_LITERALS_AT && !prefix.includes(VALUE_END),
  };
}

/** The first string after all that start with `prefix`. */
function successor(prefix: string): string {
  let last = prefix.length - 1;
  while (prefix.charCodeAt(last) === 0xffff) last--;
  return prefix.slice(0, last) + String.fromCharCode(prefix.charCodeAt(last) + 1);
}

export function valueKey(term: EncodedTerm): string | undefined {
  if (!isXsdLiteral(term)) return undefined;
  const number = numericOfTerm(term)?.approximate;
  if (number !== undefined) return Number.isNaN(number) ? undefined : keyOfValue('number', number);
  const instant = instantOfTerm(term);
  return instant === undefined ? undefined : keyOfValue('instant', instant);
}

export function isValueKey(key: string): boolean {
  return key[0] === SCALE_TAGS.number || key[0] === SCALE_TAGS.instant;
}

/** The keys of the values from `min` to `max`, both included. */
export function valueKeys(scale: Scale, min: number, max: number): KeyRange {
  return { low: keyOfValue(scale, min), high: successor(keyOfValue(scale, max)) };
}

const bits = new DataView(new ArrayBuffer(8));

/** A double's bits sort as its value does once the sign bit is flipped or, if it is negative, all of them. */
export function keyOfValue(scale: Scale, value: number): string {
  bits.setFloat64(0, value === 0 ? 0 : value);
  const high = value < 0 ? ~bits.getInt32(0) : bits.getInt32(0) ^ 0x80000000;
  const low = value < 0 ? ~bits.getInt32(4) : bits.getInt32(4);
  return SCALE_TAGS[scale] + sevenBitDigits(high) + sevenBitDigits(low);
}

function sevenBitDigits(word: number): string {
  return String.fromCharCode(
    word >>> 28,
    (word >>> 21) & 127,
    (word >>> 14) & 127,
    (word >>> 7) & 127,
    word & 127,
  );
}
