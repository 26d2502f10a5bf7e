import assert from 'node:assert/strict';
import { test } from 'node:test';
import type * as RDF from '@rdfjs/types';
import {
  and,
  any,
  type CustomMatcher,
  hasDatatype,
  hasLanguage,
  literal,
  type Matcher,
  not,
  type ObjectPattern,
  ofKind,
  oneOf,
  or,
  range,
  type RangeBounds,
  startsWith,
  type TermPattern,
  tripleMatching,
  variable,
  xsd,
} from 'sixfold';
import {
  ex,
  fails,
  has,
  type Holds,
  is,
  isBoolean,
  isNumber,
  type Same,
  storeWith,
} from '../support/check.js';

export type Types = Holds<[Same<ReturnType<Matcher['constants']>, RDF.Term[] | undefined>]>;

const DATA = `:a :p 1, 2.5, "text", "colour"@en-GB, :thing, _:b, <<( :x :y 3 )>>, true.
  :b :p "2020-01-01"^^<http://www.w3.org/2001/XMLSchema#date>.`;
const [ONE, HALF, DATE] = ['"1"^^xsd:integer', '"2.5"^^xsd:decimal', '"2020-01-01"^^xsd:date'];
const [TRIPLE, TRUE] = ['(:x :y "3"^^xsd:integer)', '"true"^^xsd:boolean'];

test('each kind of object pattern selects its terms', async () => {
  await using store = await storeWith(DATA);
  const closed: RangeBounds = { gte: 1n, lte: literal('2.5', xsd.decimal) };
  const custom: CustomMatcher = {
    matches: (term) => term.equals(ex('thing')),
    constants: () => new Set([ex('thing')]),
  };
  const own: Matcher = { matches: (term) => term.value === 'text', constants: () => undefined };
  const cases: [ObjectPattern, ...string[]][] = [
    [ex('thing'), ':thing'],
    [1, ONE],
    [1n, ONE],
    [true, TRUE],
    ['text', '"text"'],
    [[1, ex('thing')], ONE, ':thing'],
    [[]],
    [oneOf(1, 'text'), ONE, '"text"'],
    [oneOf()],
    [ofKind('NamedNode'), ':thing'],
    [ofKind('BlankNode'), '_:b'],
    [ofKind('Quad'), TRIPLE],
    [not(ofKind('Literal')), ':thing', '_:b', TRIPLE],
    [hasDatatype(xsd.decimal), HALF],
    [hasDatatype(xsd.boolean.value), TRUE],
    [hasLanguage('en'), '"colour"@en-gb'],
    [hasLanguage('*'), '"colour"@en-gb'],
    [range(closed), ONE, HALF],
    [range({ gt: 1 }), HALF],
    [range({ lt: 2.5 }), ONE],
    [range({ gt: new Date('2019-01-01') }), DATE],
    [startsWith('te'), '"text"'],
    [startsWith('http://e/th'), ':thing'],
    [tripleMatching(), TRIPLE],
    [tripleMatching(ex('x'), any, range({ gt: 2 })), TRIPLE],
    [tripleMatching(ex('other'))],
    [and(range({ gt: 0 }), not(1)), HALF],
    [or(1, startsWith('te')), ONE, '"text"'],
    [(term) => term.value === 'text', '"text"'],
    [{ matches: (term) => term.value === 'text' }, '"text"'],
    [custom, ':thing'],
    [own, '"text"'],
  ];
  for (const [pattern, ...expected] of cases) await has(store.objects(any, any, pattern), ...expected);
});

test('wildcards and lists stand in any position', async () => {
  await using store = await storeWith(DATA);
  const everything: TermPattern[] = [any, null, undefined, variable('v'), [ex('a'), ex('b'), ex('p')]];
  for (const pattern of everything) isNumber(await store.count(pattern, pattern), 9);
  // @ts-expect-error A missing member must not widen a removal.
  await fails('INVALID_TERM', () => store.removeMatching([ex('a'), undefined]));
  isNumber(await store.count(), 9);
});

test('a matcher answers by itself', async () => {
  const matcher: Matcher = or(ex('a'), ex('b'));
  isBoolean(matcher.matches(ex('a')), true);
  isBoolean(matcher.matches(ex('c')), false);
  await has(matcher.constants()!, ':a', ':b');
  is<RDF.Term[] | undefined>()(any.constants(), undefined);
  assert.ok(range({ lt: 2 }).matches(literal('01', xsd.short)));
});
