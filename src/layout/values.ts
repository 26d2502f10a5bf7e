/** The types of a field's values, and how each is read from a term. */
import { compareCodePoints } from '../terms/code-points.js';
import {
  directionOfTerm,
  type EncodedTerm,
  encodeXsd,
  isBlankTerm,
  isIriTerm,
  isLangString,
  isPlainString,
  isResourceTerm,
  languageOfTerm,
  valueOfTerm,
} from '../terms/encoded-term.js';
import { instantOfTerm } from '../terms/instant.js';
import { compareNumerics, numericOfTerm } from '../terms/numeric.js';

/** Text in a language. */
export interface LangString {
  /** The text. */
  value: string;
  /** Its language tag, such as `en-gb`. */
  language: string;
  /** The direction in which it is written, if that is stated. */
  direction?: 'ltr' | 'rtl';
}

export interface ValuesByType {
  string: string;
  text: string;
  number: number;
  integer: number;
  boolean: boolean;
  date: Date;
  iri: string;
  langString: LangString;
}

/**
 * The name of a type of plain values: `'string'`, `'text'`, `'number'`, `'integer'`, `'boolean'`, `'date'`, `'iri'` or
 * `'langString'`.
 */
export type ValueType = keyof ValuesByType;

/** An identifier is what `self()` and `ref()` hold. */
export type ContentType = ValueType | 'identifier';

interface Reading<T> {
  /** What a value is, for an error message. */
  readonly expected: string;
  /** Undefined for a term that does not fit. */
  read(term: EncodedTerm): T | undefined;
  compare(a: T, b: T): number;
}

/** An IRI, or `_:` and a blank node's label. No IRI starts with `_`. Precondition: the term is one of the two. */
export function identifierOf(term: EncodedTerm): string {
  return isBlankTerm(term) ? `_:${valueOfTerm(term)}` : valueOfTerm(term);
}

/** NaN comes last. */
function compareNumbers(a: number, b: number): number {
  return a < b ? -1 : a > b ? 1 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

const BOOLEANS = new Map([
  [encodeXsd('true', 'boolean'), true],
  [encodeXsd('1', 'boolean'), true],
  [encodeXsd('false', 'boolean'), false],
  [encodeXsd('0', 'boolean'), false],
]);

const BY_TYPE: { readonly [Type in ContentType]: Reading<(ValuesByType & { identifier: string })[Type]> } = {
  string: {
    expected: 'a string',
    read: (term) => (isPlainString(term) ? valueOfTerm(term) : undefined),
    compare: compareCodePoints,
  },
  text: {
    expected: 'a string',
    read: (term) => (isPlainString(term) || isLangString(term) ? valueOfTerm(term) : undefined),
    compare: compareCodePoints,
  },
  number: {
    expected: 'a number',
    read(term) {
      const value = numericOfTerm(term)?.approximate;
      return value === 0 ? 0 : value; // Never -0.
    },
    compare: compareNumbers,
  },
  integer: {
    expected: 'a safe integer',
    read(term) {
      const numeric = numericOfTerm(term);
      if (!numeric || !Number.isSafeInteger(numeric.approximate)) return undefined;
      const { approximate, type } = numeric;
      const isWhole =
        type !== 'decimal' ||
        compareNumerics(numeric, { type, approximate, lexical: String(approximate) }) === 0;
      return isWhole ? approximate || 0 : undefined;
    },
    compare: compareNumbers,
  },
  boolean: {
    expected: 'true or false',
    read: (term) => BOOLEANS.get(term),
    compare: (a, b) => Number(a) - Number(b),
  },
  date: {
    expected: 'a valid Date',
    read(term) {
      const instant = instantOfTerm(term);
      return instant === undefined ? undefined : new Date(instant);
    },
    compare: (a, b) => a.getTime() - b.getTime(),
  },
  iri: {
    expected: 'an IRI',
    read: (term) => (isIriTerm(term) ? valueOfTerm(term) : undefined),
    compare: compareCodePoints,
  },
  langString: {
    expected: 'tagged text, as { value, language }',
    read(term) {
      if (!isLangString(term)) return undefined;
      const [value, language, direction] = [valueOfTerm(term), languageOfTerm(term), directionOfTerm(term)];
      return direction ? { value, language, direction } : { value, language };
    },
    // Text without a direction comes after that with one.
    compare: (a, b) =>
      compareCodePoints(a.language, b.language) ||
      compareCodePoints(a.direction ?? '~', b.direction ?? '~') ||
      compareCodePoints(a.value, b.value),
  },
  identifier: {
    expected: 'an IRI or a blank node identifier',
    read: (term) => (isResourceTerm(term) ? identifierOf(term) : undefined),
    compare: compareCodePoints,
  },
};

export const READINGS: Readonly<Record<ContentType, Reading<unknown>>> = BY_TYPE;

export function isText(content: ContentType): boolean {
  return content === 'string' || content === 'text' || content === 'langString';
}
