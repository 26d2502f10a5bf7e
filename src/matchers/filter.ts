/** A built-in matcher as plain data, which can cross to the worker, and what it means for a term's code. */
import {
  BLANK,
  type Code,
  datatypeOfCode,
  DEFAULT_GRAPH_CODE,
  IRI,
  type Kind,
  kindOfCode,
  languageOfCode,
  LITERAL,
  partsOfTriple,
  TRIPLE,
  tripleCode,
  valueStart,
} from '../terms/code.js';
import { instantOfCode } from '../terms/instant.js';
import { matchesLanguage } from '../terms/language-range.js';
import { compareNumerics, numericOfCode } from '../terms/numeric.js';

/** One end of a range: a well-formed number or date. */
export interface Bound {
  readonly code: Code;
  readonly side: 'gt' | 'gte' | 'lt' | 'lte';
}

export type Filter =
  | { readonly op: 'any' }
  | { readonly op: 'terms'; readonly codes: readonly Code[] }
  | { readonly op: 'kind'; readonly kind: Kind }
  | { readonly op: 'datatype'; readonly iri: string }
  | { readonly op: 'language'; readonly range: string }
  | { readonly op: 'range'; readonly bounds: readonly Bound[] }
  | { readonly op: 'prefix'; readonly prefix: string }
  | { readonly op: 'not'; readonly part: Filter }
  | { readonly op: 'and' | 'or' | 'triple'; readonly parts: readonly Filter[] };

export const ANY_FILTER: Filter = { op: 'any' };

export type CodeTest = (code: Code) => boolean;

/** The most triple terms that the constants of their three parts are multiplied out to. */
export const MAX_TRIPLE_CONSTANTS = 4096;

const hasKind = (code: Code, kind: Kind): boolean => code !== DEFAULT_GRAPH_CODE && kindOfCode(code) === kind;

export function compileFilter(filter: Filter): CodeTest {
  switch (filter.op) {
    case 'any':
      return () => true;
    case 'terms': {
      const codes = new Set(filter.codes);
      return (code) => codes.has(code);
    }
    case 'kind':
      return (code) => hasKind(code, filter.kind);
    case 'datatype':
      return (code) => hasKind(code, LITERAL) && datatypeOfCode(code) === filter.iri;
    case 'language':
      return (code) => matchesLanguage(languageOfCode(code), filter.range);
    case 'range':
      return every(filter.bounds.map(compileBound));
    case 'prefix':
      return (code) =>
        (hasKind(code, IRI) || hasKind(code, LITERAL)) && code.startsWith(filter.prefix, valueStart(code));
    case 'not': {
      const test = compileFilter(filter.part);
      return (code) => !test(code);
    }
    case 'and':
      return every(filter.parts.map(compileFilter));
    case 'or': {
      const tests = filter.parts.map(compileFilter);
      return (code) => tests.some((test) => test(code));
    }
    case 'triple': {
      const tests = filter.parts.map(compileFilter);
      return (code) => hasKind(code, TRIPLE) && partsOfTriple(code).every((part, at) => tests[at](part));
    }
  }
}

function every(tests: readonly CodeTest[]): CodeTest {
  return (code) => tests.every((test) => test(code));
}

const SIDES: Record<Bound['side'], (order: number) => boolean> = {
  gt: (order) => order > 0,
  gte: (order) => order >= 0,
  lt: (order) => order < 0,
  lte: (order) => order <= 0,
};

function compileBound(bound: Bound): CodeTest {
  const holds = SIDES[bound.side];
  const number = numericOfCode(bound.code);
  const instant = instantOfCode(bound.code)!;
  return (code) => {
    if (!number) return holds((instantOfCode(code) ?? NaN) - instant);
    const value = numericOfCode(code);
    return value !== undefined && holds(compareNumerics(value, number));
  };
}

/** All the codes that a filter accepts, each once; undefined where there is no such list. */
export function constantsOf(filter: Filter): readonly Code[] | undefined {
  if (filter.op === 'terms') return filter.codes;
  if (!('parts' in filter)) return undefined;
  const lists = filter.parts.map(constantsOf);
  if (filter.op === 'and') return lists.find(Boolean)?.filter(compileFilter(filter));
  if (!lists.every((list) => list !== undefined)) return undefined;
  if (filter.op === 'or') return [...new Set(lists.flat())];
  const [subjects, predicates, objects] = lists;
  if (subjects.length * predicates.length * objects.length > MAX_TRIPLE_CONSTANTS) return undefined;
  return subjects.flatMap((s) => predicates.flatMap((p) => objects.map((o) => tripleCode(s, p, o))));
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
