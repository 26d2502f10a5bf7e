/** The key under which the `keys` table lists a term. IRIs and literals sort there by their text. */
import {
  asEncodedTerm,
  DEFAULT_GRAPH,
  type EncodedTerm,
  encodeIri,
  isLiteralTerm,
  valueStart,
} from '../../terms/encoded-term.js';
import { hashText } from '../../terms/hash.js';
import { splitsPair } from '../runs/pairs.js';

/** A key of this length or more is cut, and ends in a hash. Literals are cut sooner: they share less. */
const CUT_LITERALS_AT = 64;
const CUT_OTHERS_AT = 192;

/** Separates a literal's value from its datatype or language, neither of which can hold it. */
const VALUE_END = '\0';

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
  let cut = CUT_OTHERS_AT;
  if (isLiteralTerm(term)) {
    const start = valueStart(term);
    cut = CUT_LITERALS_AT;
    key = `"${term.slice(start, start + cut)}`;
    if (key.length <= cut) key += VALUE_END + term.slice(0, start);
  }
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

/** The keys of all IRIs and literals whose value starts with `prefix`, and perhaps of some others. */
export function prefixKeys(prefix: string): KeyRange[] {
  const lows = [`"${prefix}`.slice(0, CUT_LITERALS_AT), encodeIri(prefix).slice(0, CUT_OTHERS_AT)];
  return lows.map((low) => ({ low, high: successor(low) }));
}

/** The first string after all that start with `prefix`. */
function successor(prefix: string): string {
  let last = prefix.length - 1;
  while (prefix.charCodeAt(last) === 0xffff) last--;
  return prefix.slice(0, last) + String.fromCharCode(prefix.charCodeAt(last) + 1);
}

/** Where format 1 also lists numbers and dates, by value. The migration deletes these keys. */
export const FORMAT_1_VALUE_KEYS: readonly KeyRange[] = [
  { low: '#', high: '$' },
  { low: '@', high: 'A' },
];

export function isValueKey(key: string): boolean {
  return FORMAT_1_VALUE_KEYS.some(({ low }) => key[0] === low);
}
