/** The matchers that run in the worker. */
import type * as RDF from '@rdfjs/types';
import { describe } from '../errors/describe.js';
import { SixfoldError } from '../errors/error.js';
import { BLANK, IRI, type Kind, LITERAL, TRIPLE } from '../terms/encoded-term.js';
import { POSITIONS } from '../terms/batch.js';
import { isTerm, quad } from '../terms/objects/factory.js';
import { firstInstantOf } from '../terms/first-instant.js';
import { isNativeValue, toTerm } from '../terms/objects/native.js';
import { numericOfTerm } from '../terms/numeric.js';
import { ANY_FILTER, type Bound, compileFilter, type Filter, MAX_TRIPLE_CONSTANTS } from './filter.js';
import {
  ANY,
  anyOf,
  BuiltMatcher,
  encodeToMatch,
  combine,
  type Matcher,
  type ObjectPattern,
  type TermPattern,
  toMatcher,
} from './matcher.js';

function invalid(message: string): SixfoldError {
  return new SixfoldError('INVALID_ARGUMENT', message);
}

function ofFilter(filter: Filter, matches?: Matcher['matches']): Matcher {
  const test = compileFilter(filter);
  matches ??= (term) => {
    const encoded = encodeToMatch(term);
    return encoded !== undefined && test(encoded);
  };
  return new BuiltMatcher({ matches, constants: () => undefined, filter, isExact: true });
}

/** Matches every term. In the graph position that includes the default graph. */
export const any: Matcher = ANY;

/**
 * Matches any of these terms, as an array of them does. With none it matches nothing.
 *
 * @example
 * console.log(await store.count(oneOf(ex.ada, ex.alan), ex.name)); // 2
 */
export function oneOf(...members: NonNullable<ObjectPattern>[]): Matcher {
  return toMatcher(members.flat());
}

const KINDS = new Map<string, Kind>([
  ['NamedNode', IRI],
  ['BlankNode', BLANK],
  ['Literal', LITERAL],
  ['Quad', TRIPLE],
]);

/** Matches the terms of one kind: IRIs (`'NamedNode'`), blank nodes, literals or triple terms (`'Quad'`). */
export function ofKind(termType: 'NamedNode' | 'BlankNode' | 'Literal' | 'Quad'): Matcher {
  const kind = KINDS.get(termType);
  if (kind === undefined)
    throw invalid(`ofKind takes ${[...KINDS.keys()].join(', ')}, not ${describe(termType)}.`);
  return ofFilter({ op: 'kind', kind }, (term) => term.termType === termType);
}

/** Matches the literals of one datatype. */
export function hasDatatype(datatype: RDF.NamedNode | string): Matcher {
  const iri = isTerm(datatype) && datatype.termType === 'NamedNode' ? datatype.value : datatype;
  if (typeof iri !== 'string') throw invalid(`hasDatatype takes an IRI, not ${describe(datatype)}.`);
  return ofFilter({ op: 'datatype', iri });
}

/** Matches tagged literals as SPARQL's `langMatches` does: `'en'` matches `en-GB`, and `'*'` every tag. */
export function hasLanguage(range: string): Matcher {
  if (typeof range !== 'string' || range === '') {
    throw invalid(`hasLanguage takes a language range such as "en" or "*", not ${describe(range)}.`);
  }
  return ofFilter({ op: 'language', range });
}

/** The ends of a range: all numbers or all dates. */
export interface RangeBounds {
  /** The value must be greater than this. */
  gt?: number | bigint | Date | RDF.Literal;
  /** The value must be this or greater. */
  gte?: number | bigint | Date | RDF.Literal;
  /** The value must be less than this. */
  lt?: number | bigint | Date | RDF.Literal;
  /** The value must be this or less. */
  lte?: number | bigint | Date | RDF.Literal;
}

/**
 * Matches numbers of any XSD numeric type, or dates of any year, by value. An `xsd:date`, `xsd:gYearMonth` or
 * `xsd:gYear` counts as its first instant, as a bound and as a value, and a date without a time zone as UTC. `NaN` and
 * ill-formed literals never match.
 *
 * @example
 * console.log(await store.count(any, ex.born, range({ gte: 1800, lt: 1900 }))); // 1
 */
export function range(ends: RangeBounds): Matcher {
  const bounds = Object.entries(ends ?? {})
    .filter(([, value]) => value !== undefined)
    .map(([side, value]) => toBound(side, value));
  if (bounds.length === 0) throw invalid('A range needs one of gt, gte, lt and lte.');
  if (new Set(bounds.map(({ term }) => !numericOfTerm(term))).size > 1) {
    throw invalid('The ends of a range must be both numbers or both dates.');
  }
  return ofFilter({ op: 'range', bounds });
}

function toBound(side: string, value: unknown): Bound {
  if (side !== 'gt' && side !== 'gte' && side !== 'lt' && side !== 'lte') {
    throw invalid(`A range has gt, gte, lt and lte, not ${describe(side)}.`);
  }
  const term = (isTerm(value) || isNativeValue(value)) && encodeToMatch(toTerm(value));
  if (term && !Number.isNaN(numericOfTerm(term)?.approximate ?? firstInstantOf(term) ?? NaN))
    return { side, term };
  throw invalid(`The ${side} of a range must be a number or a date, not ${describe(value)}.`);
}

/**
 * Matches the IRIs and literals whose value begins with `prefix`.
 *
 * @example
 * console.log(await store.count(any, ex.name, startsWith('Al'))); // 1
 */
export function startsWith(prefix: string): Matcher {
  if (typeof prefix !== 'string') throw invalid(`startsWith takes a string, not ${describe(prefix)}.`);
  return ofFilter({ op: 'prefix', prefix });
}

/**
 * Matches triple terms by their parts. Use it where a part may be anything: a variable inside a triple term is no
 * wildcard.
 */
export function tripleMatching(
  subject?: TermPattern,
  predicate?: TermPattern,
  object?: ObjectPattern,
): Matcher {
  const parts = [subject, predicate, object].map((part, at) => toMatcher(part, POSITIONS[at]));
  return combine('triple', parts, {
    matches: (term) =>
      term.termType === 'Quad' && parts.every((part, at) => part.matches(term[POSITIONS[at]])),
    constants() {
      const [ss, ps, os] = parts.map((part) => part.constants());
      if (!ss || !ps || !os || ss.length * ps.length * os.length > MAX_TRIPLE_CONSTANTS) return undefined;
      const make = quad as (...terms: RDF.Term[]) => RDF.Quad;
      return ss.flatMap((s) => ps.flatMap((p) => os.map((o) => make(s, p, o))));
    },
  });
}

/** Matches what the given matcher does not. */
export function not(pattern: ObjectPattern): Matcher {
  const { matches, filter, isExact, native, depth } = toMatcher(pattern);
  return new BuiltMatcher({
    matches: (term) => !matches(term),
    constants: () => undefined,
    filter: isExact ? { op: 'not', part: filter } : ANY_FILTER,
    isExact,
    native,
    depth: depth + 1,
  });
}

/** Matches what all of these match. It has constants if one of them has. */
export function and(...patterns: ObjectPattern[]): Matcher {
  const parts = patterns.map((pattern) => toMatcher(pattern));
  const matches = (term: RDF.Term): boolean => parts.every((part) => part.matches(term));
  const constants = (): RDF.Term[] | undefined =>
    parts
      .map((part) => part.constants())
      .find(Boolean)
      ?.filter(matches);
  return combine('and', parts, { matches, constants });
}

/** Matches what any of these matches. It has constants if all of them have. */
export function or(...patterns: ObjectPattern[]): Matcher {
  return anyOf(patterns.map((pattern) => toMatcher(pattern)));
}
