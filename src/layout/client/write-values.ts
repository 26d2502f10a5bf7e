/** How a field's values are written as terms, and looked for. */
import type * as RDF from '@rdfjs/types';
import { describe } from '../../errors/describe.js';
import { hasCode } from '../../errors/error.js';
import { range } from '../../matchers/built-in.js';
import type { ObjectPattern } from '../../matchers/matcher.js';
import { type EncodedTerm, encodeString, encodeXsd } from '../../terms/encoded-term.js';
import { hasLoneSurrogate, MAX_TERM_LENGTH } from '../../terms/grammar.js';
import { encodeTerm } from '../../terms/objects/encode.js';
import { blankNode, literal, namedNode } from '../../terms/objects/factory.js';
import { toTerm } from '../../terms/objects/native.js';
import { xsd } from '../../terms/objects/vocabulary.js';
import { isBuiltIn } from '../../terms/objects/realms.js';
import { type ContentType, type LangString, READINGS } from '../values.js';

/** The node is unchecked. */
export function nodeOf(id: string): RDF.NamedNode | RDF.BlankNode {
  // Given no label, the factory would make one up.
  return id.startsWith('_:') && id !== '_:' ? blankNode(id.slice(2)) : namedNode(id);
}

/** Written as JSON-LD writes it, except where its 16 digits would give another number. */
function doubleLiteral(value: number): RDF.Literal {
  if (!Number.isFinite(value)) return toTerm(value);
  const rounded = value.toExponential(15);
  const text = Number(rounded) === value ? rounded : value.toExponential(16);
  return literal(text.replace(/(\d)0*e\+?/, '$1E'), xsd.double);
}

function langLiteral(text: unknown): RDF.Literal | undefined {
  if (typeof text !== 'object' || text === null) return undefined;
  const { value, language, direction, ...others } = text as LangString;
  if (typeof value !== 'string' || typeof language !== 'string' || language === '') return undefined;
  if (Object.values(others).some((other) => other !== undefined)) return undefined;
  if (direction === undefined) return literal(value, language);
  return direction === 'ltr' || direction === 'rtl' ? literal(value, { language, direction }) : undefined;
}

const plainLiteral = (value: unknown): RDF.Literal | undefined =>
  typeof value === 'string' ? literal(value) : undefined;

/**
 * Equal values give equal terms, which may yet be unstorable. Undefined for a value that does not fit. The engine gives
 * a `'text'` its language.
 */
const WRITERS: Readonly<Record<ContentType, (value: unknown) => RDF.Quad_Object | undefined>> = {
  string: plainLiteral,
  text: plainLiteral,
  number: (value) => (typeof value === 'number' ? doubleLiteral(value) : undefined),
  integer: (value) => (Number.isSafeInteger(value) ? toTerm(value as number) : undefined),
  boolean: (value) => (typeof value === 'boolean' ? toTerm(value) : undefined),
  date: (value) => (isBuiltIn(value, 'Date') && !Number.isNaN(value.getTime()) ? toTerm(value) : undefined),
  iri: (value) => (typeof value === 'string' ? namedNode(value) : undefined),
  langString: langLiteral,
  identifier: (value) => (typeof value === 'string' ? nodeOf(value) : undefined),
};

/** `refuse` makes the error from the end of a sentence about the value. */
export function encodeValue(
  content: ContentType,
  value: unknown,
  refuse: (problem: string) => Error,
): EncodedTerm {
  // Most values are plain strings and dates, for which the general checks would double this thread's work.
  if (
    content === 'string' &&
    typeof value === 'string' &&
    value.length < MAX_TERM_LENGTH &&
    !hasLoneSurrogate(value)
  )
    return encodeString(value);
  const term = WRITERS[content](value);
  if (term && content === 'date') return encodeXsd(term.value, 'dateTime');
  if (!term) throw refuse(`must be ${READINGS[content].expected}, not ${describe(value)}`);
  try {
    return encodeTerm(term, 'object');
  } catch (error) {
    throw hasCode(error, 'INVALID_TERM') ? refuse(`cannot be stored. ${error.message.slice(0, -1)}`) : error;
  }
}

/** Matches all the terms that are read as this value. Undefined if it does not fit. */
export function patternOfValue(content: ContentType, value: unknown): ObjectPattern {
  const term = WRITERS[content](value) as RDF.Literal | undefined;
  if (!term) return undefined;
  if (typeof value === 'boolean') return [term, literal(value ? '1' : '0', xsd.boolean)];
  if (Number.isNaN(value)) return [term, literal('NaN', xsd.float)];
  // Against a double, every numeric type is compared as the double that it is read as.
  if (typeof value === 'number') return range({ gte: term, lte: term });
  if (!isBuiltIn(value, 'Date')) return term;
  // A literal may be finer than a millisecond.
  const next = new Date(value.getTime() + 1);
  return range({ gte: value, lt: Number.isNaN(next.getTime()) ? undefined : next });
}
