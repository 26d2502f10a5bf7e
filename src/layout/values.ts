/** The types of a field's values, and how each is read, written and looked for. */
import type * as RDF from '@rdfjs/types';
import { range } from '../matchers/built-in.js';
import type { ObjectPattern } from '../matchers/matcher.js';
import { compareTerms } from '../terms/objects/compare.js';
import { compareCodePoints } from '../terms/code-points.js';
import {
  DEFAULT_GRAPH,
  type EncodedTerm,
  encodeTyped,
  encodeXsd,
  XSD_STRING,
} from '../terms/encoded-term.js';
import { literal, namedNode } from '../terms/objects/factory.js';
import { instantOfTerm } from '../terms/instant.js';
import { toTerm } from '../terms/objects/native.js';
import { compareNumerics, numericOfTerm } from '../terms/numeric.js';
import { xsd } from '../terms/objects/vocabulary.js';
import { idOf, isResource, nodeOf } from './identifier.js';

/** Text in a language. */
export interface LangString {
  value: string;
  language: string;
  direction?: 'ltr' | 'rtl';
}

export interface ValuesByType {
  string: string;
  number: number;
  integer: number;
  boolean: boolean;
  date: Date;
  iri: string;
  langString: LangString;
}

/** The name of a type of plain values. */
export type ValueType = keyof ValuesByType;

export interface Codec<T = unknown> {
  /** What a value is, for an error message. */
  readonly expected: string;
  /** Undefined for a term that does not fit. */
  read(term: RDF.Term): T | undefined;
  /** Equal values give equal terms, which may yet be unstorable. Undefined for a value that does not fit. */
  write(value: unknown): RDF.Quad_Object | undefined;
  compare(a: T, b: T): number;
  /** Matches the terms that are read as this value, where `write` does not give the only one. */
  lexicalForms?(value: T): ObjectPattern;
}

/** For a term that is no literal, the default graph, which no datatype reads. */
function encodedLiteral(term: RDF.Term): EncodedTerm {
  return term.termType === 'Literal' ? encodeTyped(term.value, term.datatype.value) : DEFAULT_GRAPH;
}

/** Written as JSON-LD writes it, except where its 16 digits would give another number. */
function doubleLiteral(value: number): RDF.Literal {
  if (!Number.isFinite(value)) return toTerm(value);
  const rounded = value.toExponential(15);
  const text = Number(rounded) === value ? rounded : value.toExponential(16);
  return literal(text.replace(/(\d)0*e\+?/, '$1E'), xsd.double);
}

/** NaN comes last. */
function compareNumbers(a: number, b: number): number {
  return a < b ? -1 : a > b ? 1 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

function langLiteral(text: unknown): RDF.Literal | undefined {
  if (typeof text !== 'object' || text === null) return undefined;
  const { value, language, direction, ...others } = text as LangString;
  if (typeof value !== 'string' || typeof language !== 'string' || language === '') return undefined;
  if (Object.values(others).some((other) => other !== undefined)) return undefined;
  if (direction === undefined) return literal(value, language);
  return direction === 'ltr' || direction === 'rtl' ? literal(value, { language, direction }) : undefined;
}

const BOOLEANS = new Map([
  [encodeXsd('true', 'boolean'), true],
  [encodeXsd('1', 'boolean'), true],
  [encodeXsd('false', 'boolean'), false],
  [encodeXsd('0', 'boolean'), false],
]);

export const CODECS: { readonly [Type in ValueType]: Codec<ValuesByType[Type]> } = {
  string: {
    expected: 'a string',
    read: (term) =>
      term.termType === 'Literal' && term.datatype.value === XSD_STRING ? term.value : undefined,
    write: (value) => (typeof value === 'string' ? literal(value) : undefined),
    compare: compareCodePoints,
  },
  number: {
    expected: 'a number',
    read(term) {
      const value = numericOfTerm(encodedLiteral(term))?.approximate;
      return value === 0 ? 0 : value; // Never -0.
    },
    write: (value) => (typeof value === 'number' ? doubleLiteral(value) : undefined),
    compare: compareNumbers,
    lexicalForms(value) {
      if (Number.isNaN(value)) return [literal('NaN', xsd.double), literal('NaN', xsd.float)];
      // Against a double, every numeric type is compared as the double that it is read as.
      return range({ gte: doubleLiteral(value), lte: doubleLiteral(value) });
    },
  },
  integer: {
    expected: 'a safe integer',
    read(term) {
      const numeric = numericOfTerm(encodedLiteral(term));
      if (!numeric || !Number.isSafeInteger(numeric.approximate)) return undefined;
      const { approximate } = numeric;
      const whole = { type: 'integer', approximate, lexical: String(approximate) } as const;
      return compareNumerics(numeric, whole) === 0 ? approximate || 0 : undefined;
    },
    write: (value) => (Number.isSafeInteger(value) ? toTerm(value as number) : undefined),
    compare: compareNumbers,
    lexicalForms: (value) => range({ gte: value, lte: value }),
  },
  boolean: {
    expected: 'true or false',
    read: (term) => BOOLEANS.get(encodedLiteral(term)),
    write: (value) => (typeof value === 'boolean' ? toTerm(value) : undefined),
    compare: (a, b) => Number(a) - Number(b),
    lexicalForms: (value) => [toTerm(value), literal(value ? '1' : '0', xsd.boolean)],
  },
  date: {
    expected: 'a valid Date',
    read(term) {
      const instant = instantOfTerm(encodedLiteral(term));
      return instant === undefined ? undefined : new Date(Math.floor(instant));
    },
    write: (value) => (value instanceof Date && !Number.isNaN(value.getTime()) ? toTerm(value) : undefined),
    compare: (a, b) => a.getTime() - b.getTime(),
    lexicalForms(value) {
      // A literal may be finer than a millisecond.
      const next = new Date(value.getTime() + 1);
      return range({ gte: value, lt: Number.isNaN(next.getTime()) ? undefined : next });
    },
  },
  iri: {
    expected: 'an IRI',
    read: (term) => (term.termType === 'NamedNode' ? term.value : undefined),
    write: (value) => (typeof value === 'string' ? namedNode(value) : undefined),
    compare: compareCodePoints,
  },
  langString: {
    expected: 'tagged text, as { value, language }',
    read(term) {
      if (term.termType !== 'Literal' || !term.language) return undefined;
      const { value, language, direction } = term;
      return direction ? { value, language, direction } : { value, language };
    },
    write: langLiteral,
    compare: (a, b) =>
      compareCodePoints(a.language, b.language) || compareTerms(langLiteral(a)!, langLiteral(b)!),
  },
};

/** For `self()` and `ref()`. */
export const IDENTIFIER: Codec<string> = {
  expected: 'an IRI or a blank node identifier',
  read: (term) => (isResource(term) ? idOf(term) : undefined),
  write: (value) => (typeof value === 'string' ? nodeOf(value) : undefined),
  compare: compareCodePoints,
};
