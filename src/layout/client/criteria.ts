/** Turns the criteria of `where` into conditions for the engine. */
import { describe, excerpt } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import type { Filter } from '../../matchers/filter.js';
import { type BuiltMatcher, type Matcher, toMatcher } from '../../matchers/matcher.js';
import type { EncodedTerm } from '../../terms/encoded-term.js';
import type { Condition, Shape, Test } from '../protocol.js';
import { type ContentType, READINGS } from '../values.js';
import { isRecord, namesOf } from './validate.js';
import { patternOfValue } from './write-values.js';

/** The engine asks about graphs under their position in a quad, and about fields under the numbers after that. */
export const FIRST_ASKED = 4;

const NATIVE_TYPES = ['string', 'number', 'boolean', 'date'] as const;

function invalid(message: string): SixfoldError {
  return new SixfoldError('INVALID_ARGUMENT', message);
}

/** The matchers that the engine has to ask about are added to `asked`. */
export function toConditions(
  shape: Shape,
  criteria: unknown,
  asked: Matcher[],
  owner = 'where',
): Condition[] {
  if (!isRecord(criteria) || isMatcher(criteria))
    throw invalid(`${owner} takes an object of fields and values, not ${describe(criteria)}.`);
  return Object.entries(criteria).map(([name, value]): Condition => {
    const own = `The field ${excerpt(name)} in where`;
    if (name === shape.idName) return { op: 'is', test: testOf('identifier', value, asked, own) };
    const property = shape.properties.findIndex((property) => property.name === name);
    if (property < 0) throw invalid(`${own} is not in the layout, which has ${namesOf(shape).join(', ')}.`);
    const { embedded, content } = shape.properties[property];
    if (value === null) return { op: 'lacks', property };
    if (embedded) return { op: 'embeds', property, inner: toConditions(embedded, value, asked, own) };
    return { op: 'has', property, test: testOf(content, value, asked, own) };
  });
}

function isMatcher(value: unknown): value is Matcher {
  return typeof value === 'object' && typeof (value as Matcher | null)?.matches === 'function';
}

/** Undefined is refused like any other wrong value: a look-up that found nothing must not match everything. */
function testOf(content: ContentType, value: unknown, asked: Matcher[], owner: string): Test {
  const pattern = isMatcher(value) ? value : patternOfValue(content, value);
  if (!pattern)
    throw invalid(`${owner} takes ${READINGS[content].expected} or a matcher, not ${describe(value)}.`);
  const matcher = toMatcher(pattern);
  const filter = matcher.native === undefined ? matcher.filter : byValue(content, matcher, owner);
  return { filter, asked: matcher.isExact ? undefined : FIRST_ASKED + asked.push(matcher) - 1 };
}

/**
 * A matcher makes a literal of each JavaScript value, without knowing the field. So `oneOf('urn:a')` would never
 * match a reference, nor `oneOf(2)` the double 2. This gives each value the meaning that it has in the field.
 */
function byValue(content: ContentType, { filter, isExact, native }: BuiltMatcher, owner: string): Filter {
  const { expected, read } = READINGS[content];
  let [fits, hasChanged] = [false, false];
  const filterOf = (term: EncodedTerm): Filter => {
    const value = NATIVE_TYPES.map((type) => READINGS[type].read(term)).find((value) => value !== undefined);
    const pattern = patternOfValue(content, value);
    fits ||= pattern !== undefined || read(term) !== undefined;
    hasChanged ||= pattern !== undefined && read(term) === undefined;
    return pattern === undefined ? { op: 'terms', terms: [term] } : toMatcher(pattern).filter;
  };
  const rewrite = (part: Filter): Filter => {
    if (part.op === 'not') return { op: 'not', part: rewrite(part.part) };
    if (part.op === 'and' || part.op === 'or') return { op: part.op, parts: part.parts.map(rewrite) };
    if (part.op !== 'terms') return part;
    const parts = part.terms.map(filterOf);
    const terms = [...new Set(parts.flatMap((one) => (one.op === 'terms' ? one.terms : [])))];
    const others = parts.filter(({ op }) => op !== 'terms');
    return others.length === 0
      ? { op: 'terms', terms }
      : { op: 'or', parts: [...(terms.length > 0 ? [{ op: 'terms', terms } as const] : []), ...others] };
  };
  const rewritten = rewrite(filter);
  // The app's own function is asked through the whole matcher, which cannot be rewritten.
  if (!isExact && hasChanged)
    throw invalid(
      `${owner} has ${describe(native)} beside a function. Wrap an identifier in namedNode() or blankNode().`,
    );
  if (isExact && !fits && filter.op === 'terms')
    throw invalid(`${owner} holds ${expected}, so it never matches ${describe(native)}.`);
  return isExact ? rewritten : filter;
}
