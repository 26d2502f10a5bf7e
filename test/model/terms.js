/** The terms that the model test draws from. Their values are noted as they are made, so nothing is parsed. */
import { blankNode, defaultGraph, literal, quad, xsd } from 'sixfold';
import { ex, show, times } from '../open-test-store.js';

const values = new Map();

function valued(scale, value, text, datatype) {
  const term = literal(text, datatype);
  values.set(show(term), { scale, value });
  return term;
}

/** `{ scale, value }` for a well-formed number or date. */
export const valueOf = (term) => values.get(show(term));

export const NUMBERS = [
  ...times(30, (n) => valued('number', n - 10, `${n - 10}`, xsd.integer)),
  ...times(12, (n) => valued('number', n / 4 - 1, (n / 4 - 1).toFixed(2), xsd.decimal)),
  ...times(8, (n) => valued('number', n * 2.5, `${n * 25}e-1`, xsd.double)),
  ...times(6, (n) => valued('number', n / 2, `${n / 2}`, xsd.float)),
  valued('number', 7, '07', xsd.short),
  valued('number', 0, '-0', xsd.double),
  valued('number', Infinity, 'INF', xsd.double),
  valued('number', -Infinity, '-INF', xsd.float),
  ...times(3, (n) => valued('number', 2n ** 60n + BigInt(n), `${2n ** 60n + BigInt(n)}`, xsd.long)),
];

export const DATES = [1, 2, 3, 4, 5].flatMap((day) => [
  valued('date', Date.UTC(2020, 0, day), `2020-01-0${day}`, xsd.date),
  valued('date', Date.UTC(2020, 0, day), `2020-01-0${day}T02:00:00+02:00`, xsd.dateTime),
  valued('date', Date.UTC(1960, 0, day, 12), `1960-01-0${day}T12:00:00Z`, xsd.dateTime),
]);

const LONG = 'long '.repeat(50);
const TEXTS = [
  '',
  'ox',
  'oxen',
  'ox\0',
  'ox "y"\n',
  '1',
  '😀',
  '😀!',
  '\uffff',
  'http://e/s1',
  LONG,
  `${LONG}a`,
];

const LITERALS = [
  ...TEXTS.flatMap((text) => [literal(text), literal(text, 'en'), literal(text, ex('type'))]),
  literal('ox', 'en-gb'),
  literal('ox', 'eng'),
  literal('ox', { language: 'ar', direction: 'rtl' }),
  literal('x'.repeat(5000)),
  literal('NaN', xsd.double),
  literal('seven', xsd.integer),
  literal('2020-13-01', xsd.date),
];

const SUBJECTS = [
  ...times(90, (n) => ex(`s${n}`)),
  ...times(8, (n) => blankNode(`b${n}`)),
  ex('a'.repeat(300)),
];
const PREDICATES = times(5, (n) => ex(`p${n}`));
const SIMPLE = [...SUBJECTS.slice(70), ...NUMBERS, ...DATES, ...LITERALS];
const TRIPLES = times(16, (n) => quad(SUBJECTS[n % 3], PREDICATES[n % 2], SIMPLE[(n * 11) % SIMPLE.length]));
const NESTED = times(4, (n) => quad(SUBJECTS[92], PREDICATES[n], TRIPLES[n]));

export const GRAPHS = [defaultGraph(), ex('g1'), ex('g2'), ex('s1'), blankNode('b1')];

/** For the subject, the predicate, the object and the graph. */
export const POOLS = [SUBJECTS, PREDICATES, [...SIMPLE, ...TRIPLES, ...NESTED], GRAPHS];

export const TRIPLE_TERMS = [...TRIPLES, ...NESTED];

export const partsOf = ({ subject, predicate, object, graph }) => [subject, predicate, object, graph];

export const inGraph = ({ subject, predicate, object }, graph) => quad(subject, predicate, object, graph);

function toSyntax(term) {
  if (term.termType === 'DefaultGraph') return '';
  if (term.termType === 'NamedNode') return `<${term.value}>`;
  if (term.termType === 'BlankNode') return `_:${term.value}`;
  if (term.termType === 'Quad') return `<<( ${partsOf(term).map(toSyntax).join(' ')})>>`;
  const tag = term.direction ? `${term.language}--${term.direction}` : term.language;
  return JSON.stringify(term.value) + (tag ? `@${tag}` : `^^<${term.datatype.value}>`);
}

export const toNQuads = (quads) => quads.map((one) => `${partsOf(one).map(toSyntax).join(' ')} .\n`).join('');
