import { DataFactory } from 'n3';
import * as sixfold from 'sixfold';
import { describe, expect, it } from 'vitest';
import { errorCodeOf, ex, openTestStore, showAll, shown, times } from '../open-test-store.js';

const { and, any, blankNode, defaultGraph, hasDatatype, hasLanguage, literal, not, ofKind } = sixfold;
const { oneOf, or, quad, range, startsWith, toTerm, tripleMatching, variable, xsd } = sixfold;

const TERMS = {
  iri: ex('ox'),
  blank: blankNode('ox'),
  ox: literal('ox'),
  oxen: literal('oxen'),
  british: literal('ox', 'en-GB'),
  middle: literal('oxe', 'enm'),
  seven: toTerm(7),
  short: literal('07', xsd.short),
  half: literal('7.5', xsd.decimal),
  nan: toTerm(NaN),
  wrong: literal('7a', xsd.integer),
  day: literal('2020-01-01', xsd.date),
  triple: quad(ex('s'), ex('p'), toTerm(7)),
  nested: quad(ex('s'), ex('q'), quad(ex('s'), ex('p'), toTerm(7))),
};

const ALL = Object.keys(TERMS).join(' ');
const isShort = (term) => term.value.length === 2;

describe('a matcher accepts the same terms by itself and in the store', () => {
  it.each([
    ['any', any, ALL],
    ['a string', oneOf('ox'), 'ox'],
    ['a number, as one term', oneOf(7), 'seven'],
    ['a term of another factory', oneOf(DataFactory.literal('ox', 'en-GB')), 'british'],
    ['an empty list', oneOf(), ''],
    ['a list with a variable', oneOf(7, variable('x')), ALL],
    ['a term that no store can hold', oneOf(sixfold.namedNode('a b')), ''],
    ['a kind', ofKind('Quad'), 'triple nested'],
    ['a datatype', hasDatatype(xsd.integer), 'seven wrong'],
    ['a language', hasLanguage('EN'), 'british'],
    ['every language', hasLanguage('*'), 'british middle'],
    ['a closed range', range({ gte: 7, lte: 7 }), 'seven short'],
    ['an open range', range({ gt: 7n }), 'half'],
    ['an empty range', range({ gt: 8, lt: 6 }), ''],
    ['a range of dates', range({ lte: new Date('2020-01-01T00:00:00Z') }), 'day'],
    ['a prefix of literals', startsWith('oxe'), 'oxen middle'],
    ['a prefix of IRIs', startsWith('http://e/o'), 'iri'],
    ['a triple', tripleMatching(any, any, range({ lt: 8 })), 'triple'],
    ['a nested triple', tripleMatching(ex('s'), any, tripleMatching(any, ex('p'))), 'nested'],
    ['a negation', not(ofKind('Literal')), 'iri blank triple nested'],
    ['an own function, negated', and(startsWith('ox'), not(isShort)), 'oxen middle'],
    ['a union with an own function', or(ofKind('NamedNode'), isShort), 'iri blank ox british short wrong'],
  ])('%s', async (_name, matcher, names) => {
    const wanted = showAll(names.split(' ').flatMap((name) => TERMS[name] ?? []));
    const store = await openTestStore();
    await store.insertAll(Object.values(TERMS).map((term) => quad(ex('s'), ex('p'), term)));
    expect(showAll(Object.values(TERMS).filter((term) => matcher.matches(term)))).toEqual(wanted);
    expect(await shown(store.objects(any, any, matcher))).toEqual(wanted);
  });
});

describe('constants', () => {
  it('are carried through and, or and tripleMatching', () => {
    expect(showAll(or(1, [2, 1]).constants())).toEqual(showAll([1, 2].map(toTerm)));
    expect(and(range({ gt: 1 }), [1, 2]).constants()).toEqual([toTerm(2)]);
    expect(showAll(tripleMatching(ex('s'), ex('p'), 7).constants())).toEqual(showAll([TERMS.triple]));
  });

  it('are undefined where there is no complete list', () => {
    const matchers = [any, not(1), or(1, isShort), range({ gt: 1 }), tripleMatching(ex('s'))];
    expect(matchers.map((matcher) => matcher.constants())).toEqual(matchers.map(() => undefined));
  });
});

it('treats the default graph as a term that is no IRI', async () => {
  const store = await openTestStore();
  await store.insertAll(
    [defaultGraph(), ex('g'), ex('h')].map((graph) => quad(ex('s'), ex('p'), ex('o'), graph)),
  );
  const graphs = [any, defaultGraph(), not(defaultGraph()), ofKind('NamedNode'), startsWith('')];
  expect(await Promise.all(graphs.map((graph) => store.count(any, any, any, graph)))).toEqual([
    3, 1, 2, 2, 2,
  ]);
});

it('asks an own function once about each term that the other positions leave', async () => {
  const store = await openTestStore();
  await store.insertAll(times(60, (n) => quad(ex(`s${n}`), ex(`p${n % 2}`), toTerm(n % 6))));
  const asked = [];
  expect(await store.count(any, ex('p0'), ({ value }) => asked.push(value) && value !== '2')).toBe(20);
  expect(asked.sort()).toEqual(['0', '2', '4']);
});

describe('bad input', () => {
  const cyclic = [];
  cyclic.push(cyclic);

  it.each([
    ['an unknown kind', () => ofKind('IRI'), 'INVALID_ARGUMENT'],
    ['a datatype that is no IRI', () => hasDatatype(7), 'INVALID_ARGUMENT'],
    ['an empty language range', () => hasLanguage(''), 'INVALID_ARGUMENT'],
    ['a range without ends', () => range({}), 'INVALID_ARGUMENT'],
    ['a range with a misspelt end', () => range({ min: 1 }), 'INVALID_ARGUMENT'],
    ['a range of text', () => range({ gt: '1' }), 'INVALID_ARGUMENT'],
    ['a range from NaN', () => range({ gt: NaN }), 'INVALID_ARGUMENT'],
    ['a range from a number to a date', () => range({ gt: 1, lt: new Date(0) }), 'INVALID_ARGUMENT'],
    ['a prefix that is no string', () => startsWith(ex('s')), 'INVALID_ARGUMENT'],
    ['a string as the subject of a triple', () => tripleMatching('http://e/s'), 'INVALID_TERM'],
    ['a list with undefined', () => oneOf(ex('s'), undefined), 'INVALID_TERM'],
    ['an object that is no matcher', () => not({}), 'INVALID_TERM'],
    ['constants that are no function', () => not({ matches: isShort, constants: [] }), 'INVALID_ARGUMENT'],
    [
      'constants that are no list',
      () => not({ matches: isShort, constants: () => ex('s') }),
      'INVALID_ARGUMENT',
    ],
    ['matchers that nest too deeply', () => times(300, () => 0).reduce(not, any), 'LIMIT'],
    ['a list that holds itself', () => not(cyclic), 'LIMIT'],
  ])('refuses %s', async (_name, make, code) => {
    expect(await errorCodeOf(make)).toBe(code);
  });
});
