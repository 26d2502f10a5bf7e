/** A built-in matcher as plain data, which can cross to the worker, and what it means for an encoded term. */
import {
  BLANK,
  datatypeOfTerm,
  DEFAULT_GRAPH,
  type EncodedTerm,
  encodeTriple,
  IRI,
  isIriTerm,
  isLiteralTerm,
  type Kind,
  kindOfTerm,
  languageOfTerm,
  LITERAL,
  partsOfTriple,
  TRIPLE,
  valueStart,
} from '../terms/encoded-term.js';
import { compareCloseInstants, firstInstantOf } from '../terms/first-instant.js';
import { matchesLanguage } from '../terms/language-range.js';
import { compareNumerics, numericOfTerm } from '../terms/numeric.js';

/** One end of a range: a well-formed number or date. */
export interface Bound {
  readonly term: EncodedTerm;
  readonly side: 'gt' | 'gte' | 'lt' | 'lte';
}

export type Filter =
  | { readonly op: 'any' }
  | { readonly op: 'terms'; readonly terms: readonly EncodedTerm[] }
  | { readonly op: 'kind'; readonly kind: Kind }
  | { readonly op: 'datatype'; readonly iri: string }
  | { readonly op: 'language'; readonly range: string }
  | { readonly op: 'range'; readonly bounds: readonly Bound[] }
  | { readonly op: 'prefix'; readonly prefix: string }
  | { readonly op: 'not'; readonly part: Filter }
  | { readonly op: 'and' | 'or' | 'triple'; readonly parts: readonly Filter[] };

export const ANY_FILTER: Filter = { op: 'any' };

export type TermTest = (term: EncodedTerm) => boolean;

/** The most triple terms that the constants of their three parts are multiplied out to. */
export const MAX_TRIPLE_CONSTANTS = 4096;

const hasKind = (term: EncodedTerm, kind: Kind): boolean =>
  term !== DEFAULT_GRAPH && kindOfTerm(term) === kind;

export function compileFilter(filter: Filter): TermTest {
  switch (filter.op) {
    case 'any':
      return () => true;
    case 'terms': {
      const terms = new Set(filter.terms);
      return (term) => terms.has(term);
    }
    case 'kind':
      return (term) => hasKind(term, filter.kind);
    case 'datatype':
      return (term) => isLiteralTerm(term) && datatypeOfTerm(term) === filter.iri;
    case 'language':
      return (term) => matchesLanguage(languageOfTerm(term), filter.range);
    case 'range':
      return every(filter.bounds.map(compileBound));
    case 'prefix':
      return (term) =>
        (isIriTerm(term) || isLiteralTerm(term)) && term.startsWith(filter.prefix, valueStart(term));
    case 'not': {
      const test = compileFilter(filter.part);
      return (term) => !test(term);
    }
    case 'and':
      return every(filter.parts.map(compileFilter));
    case 'or': {
      const tests = filter.parts.map(compileFilter);
      return (term) => tests.some((test) => test(term));
    }
    case 'triple': {
      const tests = filter.parts.map(compileFilter);
      return (term) => hasKind(term, TRIPLE) && partsOfTriple(term).every((part, at) => tests[at](part));
    }
  }
}

function every(tests: readonly TermTest[]): TermTest {
  return (term) => tests.every((test) => test(term));
}

const SIDES: Record<Bound['side'], (order: number) => boolean> = {
  gt: (order) => order > 0,
  gte: (order) => order >= 0,
  lt: (order) => order < 0,
  lte: (order) => order <= 0,
};

function compileBound(bound: Bound): TermTest {
  const holds = SIDES[bound.side];
  const number = numericOfTerm(bound.term);
  const instant = firstInstantOf(bound.term)!;
  return (term) => {
    if (!number) {
      const order = (firstInstantOf(term) ?? NaN) - instant;
      return holds(order === 0 ? compareCloseInstants(term, bound.term) : order);
    }
    const value = numericOfTerm(term);
    return value !== undefined && holds(compareNumerics(value, number));
  };
}

/** All the encoded terms that a filter accepts, each once; undefined where there is no such list. */
export function constantsOf(filter: Filter): readonly EncodedTerm[] | undefined {
  if (filter.op === 'terms') return filter.terms;
  if (!('parts' in filter)) return undefined;
  const lists = filter.parts.map(constantsOf);
  if (filter.op === 'and') return lists.find(Boolean)?.filter(compileFilter(filter));
  if (!lists.every((list) => list !== undefined)) return undefined;
  if (filter.op === 'or') return [...new Set(lists.flat())];
  const [subjects, predicates, objects] = lists;
  if (subjects.length * predicates.length * objects.length > MAX_TRIPLE_CONSTANTS) return undefined;
  return subjects.flatMap((s) => predicates.flatMap((p) => objects.map((o) => encodeTriple(s, p, o))));
}

export const ALL_KINDS = (1 << IRI) | (1 << BLANK) | (1 << LITERAL) | (1 << TRIPLE);

/** A bit for each kind of term that the filter may accept. The default graph counts as an IRI, as its id does. */
export function possibleKinds(filter: Filter): number {
  switch (filter.op) {
    case 'kind':
      return 1 << filter.kind;
    case 'datatype':
    case 'language':
    case 'range':
      return 1 << LITERAL;
    case 'prefix':
      return (1 << IRI) | (1 << LITERAL);
    case 'triple':
      return 1 << TRIPLE;
    case 'and':
      return filter.parts.reduce((kinds, part) => kinds & possibleKinds(part), ALL_KINDS);
    case 'or':
      return filter.parts.reduce((kinds, part) => kinds | possibleKinds(part), 0);
    default:
      return ALL_KINDS;
  }
}
