/** What a matcher is, and how everything that may stand for one becomes one. */
import type * as RDF from '@rdfjs/types';
import { describe } from '../errors/describe.js';
import { SixfoldError } from '../errors/error.js';
import { Opaque } from '../tasks/opaque.js';
import type { EncodedTerm } from '../terms/encoded-term.js';
import { asTerm, encodeIfStorable } from '../terms/objects/encode.js';
import { type Position } from '../terms/batch.js';
import { isTerm } from '../terms/objects/factory.js';
import { isNamespace } from '../terms/objects/namespace.js';
import { isNativeValue, type NativeValue, toTerm } from '../terms/objects/native.js';
import { isBuiltIn } from '../terms/objects/realms.js';
import { ANY_FILTER, type Filter } from './filter.js';

/** Decides which terms may stand in one position of a pattern. */
export interface Matcher {
  /** Whether the term fits. */
  matches(term: RDF.Term): boolean;
  /** The complete list of terms that it accepts, or undefined where there is no such list. */
  constants(): RDF.Term[] | undefined;
}

/** An app's own matcher. With `constants` it selects an index as a built-in one does. */
export interface CustomMatcher {
  /** Whether the term fits. It is called on the app's thread, and must answer synchronously. */
  matches(term: RDF.Term): boolean;
  /** The complete list of terms that it accepts, or undefined where there is no such list. */
  constants?(): Iterable<RDF.Term> | undefined;
}

type Single = RDF.Term | CustomMatcher | ((term: RDF.Term) => boolean);

/** What may stand for the subject, predicate or graph of a pattern. */
export type TermPattern = Single | readonly Single[] | null | undefined;

/** What may stand for the object of a pattern. */
export type ObjectPattern = TermPattern | NativeValue | readonly (Single | NativeValue)[];

/** How deeply matchers may be put inside each other. */
const MAX_DEPTH = 256;

function checkDepth(depth: number): void {
  if (depth > MAX_DEPTH) throw new SixfoldError('LIMIT', `Matchers may nest ${MAX_DEPTH} deep at most.`);
}

interface MatcherParts extends Matcher {
  /** Accepts every storable term that `matches` accepts. */
  readonly filter: Filter;
  /** Whether `filter` accepts nothing else, so that the calling thread need not be asked. */
  readonly isExact: boolean;
  /** A native value among its terms, which only the object position allows. */
  readonly native?: NativeValue;
  readonly depth?: number;
}

export class BuiltMatcher extends Opaque implements MatcherParts {
  readonly matches: Matcher['matches'];
  readonly constants: Matcher['constants'];
  readonly filter: Filter;
  readonly isExact: boolean;
  readonly native: NativeValue | undefined;
  readonly depth: number;

  constructor({ matches, constants, filter, isExact, native, depth = 0 }: MatcherParts) {
    super();
    checkDepth(depth);
    this.matches = matches;
    this.constants = constants;
    this.filter = filter;
    this.isExact = isExact;
    this.native = native;
    this.depth = depth;
  }
}

export const ANY = new BuiltMatcher({
  matches: () => true,
  constants: () => undefined,
  filter: ANY_FILTER,
  isExact: true,
});

/** The encoded term, or undefined if no position of a stored quad could hold it. */
export function encodeToMatch(term: RDF.Term): EncodedTerm | undefined {
  return encodeIfStorable(term, term.termType === 'DefaultGraph' ? 'graph' : 'object');
}

export function toMatcher(value: unknown, position: Position = 'object'): BuiltMatcher {
  const matcher = build(value);
  if (matcher.native !== undefined) asTerm(matcher.native, position);
  return matcher;
}

/** `depth` counts the lists that the value is in. */
function build(value: unknown, depth = 0): BuiltMatcher {
  checkDepth(depth);
  if (value instanceof BuiltMatcher) return value;
  if (value === null || value === undefined || (isTerm(value) && value.termType === 'Variable')) return ANY;
  if (isConstant(value)) return ofTerms([value]);
  if (Array.isArray(value)) return ofMembers(value, depth);
  // Called as a matcher, it would accept every term.
  if (typeof value === 'function' && isNamespace(value))
    throw new SixfoldError(
      'INVALID_TERM',
      'A pattern takes an IRI of a namespace, such as ex.name, not the namespace.',
    );
  if (typeof value === 'function') return ofCustom({ matches: value as Matcher['matches'] }, depth);
  if (typeof (value as CustomMatcher).matches === 'function') return ofCustom(value as CustomMatcher, depth);
  throw new SixfoldError('INVALID_TERM', `A pattern takes terms and matchers, not ${describe(value)}.`);
}

function isConstant(value: unknown): value is RDF.Term | NativeValue {
  return isTerm(value) ? value.termType !== 'Variable' : isNativeValue(value);
}

function ofTerms(values: readonly (RDF.Term | NativeValue)[]): BuiltMatcher {
  const storable = new Map<EncodedTerm, RDF.Term>();
  const others: RDF.Term[] = [];
  for (const value of values) {
    const term = toTerm(value);
    const encoded = encodeToMatch(term);
    if (encoded === undefined) others.push(term);
    else storable.set(encoded, term);
  }
  return new BuiltMatcher({
    matches(term) {
      const encoded = encodeToMatch(term);
      return encoded === undefined ? others.some((other) => other.equals(term)) : storable.has(encoded);
    },
    constants: () => [...storable.values(), ...others],
    filter: { op: 'terms', terms: [...storable.keys()] },
    isExact: true,
    native: values.find(isNativeValue),
  });
}

function ofMembers(members: readonly unknown[], depth: number): BuiltMatcher {
  // A look-up that found nothing must not turn a list into "everything", least of all in removeMatching.
  if (members.includes(null) || members.includes(undefined)) {
    throw new SixfoldError(
      'INVALID_TERM',
      'A list of terms holds null or undefined. Use any to match everything.',
    );
  }
  if (members.every(isConstant)) return ofTerms(members);
  return anyOf([
    ofTerms(members.filter(isConstant)),
    ...members.filter((member) => !isConstant(member)).map((member) => build(member, depth + 1)),
  ]);
}

export function anyOf(parts: readonly BuiltMatcher[]): BuiltMatcher {
  return combine('or', parts, {
    matches: (term) => parts.some((part) => part.matches(term)),
    constants() {
      const lists = parts.map((part) => part.constants());
      return lists.every((list) => list !== undefined) ? ofTerms(lists.flat()).constants() : undefined;
    },
  });
}

/** Widening a part only widens these operators, so their filters stay supersets where a part is the app's own. */
export function combine(
  op: 'and' | 'or' | 'triple',
  parts: readonly BuiltMatcher[],
  own: Matcher,
): BuiltMatcher {
  return new BuiltMatcher({
    ...own,
    filter: { op, parts: parts.map((part) => part.filter) },
    isExact: parts.every((part) => part.isExact),
    native: op === 'triple' ? undefined : parts.find((part) => part.native !== undefined)?.native,
    depth: 1 + parts.reduce((deepest, part) => Math.max(deepest, part.depth), 0),
  });
}

function constantsOfCustom(custom: CustomMatcher): unknown[] | undefined {
  const isCallable = typeof custom.constants === 'function';
  const listed: unknown = isCallable ? custom.constants!() : custom.constants;
  if (listed === undefined || listed === null) return undefined;
  if (isCallable && typeof listed === 'object' && Symbol.iterator in listed)
    return [...(listed as Iterable<unknown>)];
  throw new SixfoldError(
    'INVALID_ARGUMENT',
    `A matcher's constants must be a function that returns a list of terms or undefined. Found ${describe(listed)}.`,
  );
}

function ofCustom(custom: CustomMatcher, depth: number): BuiltMatcher {
  const listed = constantsOfCustom(custom);
  const constants = listed ? ofMembers(listed, depth) : ANY;
  return new BuiltMatcher({
    matches(term) {
      const verdict: unknown = custom.matches(term);
      if (!isBuiltIn(verdict, 'Promise')) return Boolean(verdict);
      throw new SixfoldError(
        'INVALID_ARGUMENT',
        'A matcher must answer at once: it cannot be an async function.',
      );
    },
    constants: constants.constants,
    filter: constants.filter,
    isExact: false,
  });
}
