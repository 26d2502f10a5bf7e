import assert from 'node:assert/strict';
import { test } from 'node:test';
import type * as RDF from '@rdfjs/types';
import {
  atoms,
  blankNode,
  compareTerms,
  constituents,
  defaultGraph,
  fromTerm,
  hashTerm,
  literal,
  namedNode,
  type Namespace,
  namespace,
  type NativeValue,
  quad,
  rdf,
  rdfs,
  toTerm,
  variable,
  xsd,
} from 'sixfold';
import {
  ex,
  fails,
  type Fits,
  type Holds,
  is,
  isBoolean,
  isNumber,
  type Same,
  show,
} from '../support/check.js';

const iri = namedNode('http://e/a');
const fromValue = toTerm(1);
const fromIri = toTerm(iri);

export type Types = Holds<
  [
    Same<typeof iri, RDF.NamedNode<'http://e/a'>>,
    Same<ReturnType<typeof blankNode>, RDF.BlankNode>,
    Same<ReturnType<typeof literal>, RDF.Literal>,
    Same<ReturnType<typeof variable>, RDF.Variable>,
    Same<ReturnType<typeof defaultGraph>, RDF.DefaultGraph>,
    Same<ReturnType<typeof quad>, RDF.Quad>,
    Same<ReturnType<typeof atoms>, RDF.Term[]>,
    Same<ReturnType<typeof constituents>, RDF.Term[]>,
    Same<ReturnType<Namespace>, RDF.NamedNode>,
    Same<typeof rdf.type, RDF.NamedNode>,
    Same<typeof fromValue, RDF.Literal>,
    Same<typeof fromIri, RDF.NamedNode<'http://e/a'> | RDF.Literal>,
    Fits<string | number | bigint | boolean | Date, NativeValue>,
  ]
>;

test('the factories make RDF/JS terms', () => {
  const terms = [
    iri,
    blankNode('b'),
    variable('v'),
    defaultGraph(),
    literal('a'),
    literal('a', 'en-GB'),
    literal('07', xsd.short),
    literal('a', { language: 'ar', direction: 'rtl' }),
    quad(iri, ex('p'), iri),
    quad(iri, ex('p'), iri, ex('g')),
  ];
  assert.deepEqual(terms.map(show), [
    ':a',
    '_:b',
    '?v',
    'DEFAULT',
    '"a"',
    '"a"@en-gb',
    '"07"^^xsd:short',
    '"a"@ar--rtl',
    '(:a :p :a)',
    '(:a :p :a :g)',
  ]);
  for (const a of terms) for (const b of terms) isBoolean(a.equals(b), a === b);
  assert.ok(iri.equals(ex('a')));
  assert.ok(!blankNode().equals(blankNode()));
  assert.ok(literal('a', 'en').datatype.equals(rdf.langString));
});

test('a namespace is a function', async () => {
  const made: Namespace = namespace('urn:x:');
  const own: Namespace = (name) => namedNode(`urn:x:${name}`);
  const terms = [
    made('a'),
    own('a'),
    made.call(null, 'a'),
    made.apply(null, ['a']),
    made.bind(null)('a'),
    ...['a'].map(made),
    (await Promise.resolve(made))('a'),
  ];
  for (const term of terms) assert.equal(show(term), 'urn:x:a');
});

test('the vocabularies have their names', () => {
  function check<Name extends string>(
    vocabulary: Namespace & Record<NoInfer<Name>, RDF.NamedNode>,
    base: string,
    names: Name[],
  ) {
    for (const name of names)
      assert.deepEqual([vocabulary[name].value, vocabulary(name).value], [base + name, base + name]);
  }
  check(rdf, 'http://www.w3.org/1999/02/22-rdf-syntax-ns#', [
    'object',
    'subject',
    'value',
    'predicate',
    'type',
    'first',
    'rest',
    'nil',
    'reifies',
    'Property',
    'Statement',
    'List',
    'Bag',
    'Seq',
    'Alt',
    'langString',
    'dirLangString',
    'HTML',
    'JSON',
    'XMLLiteral',
  ]);
  check(rdfs, 'http://www.w3.org/2000/01/rdf-schema#', [
    'Literal',
    'label',
    'comment',
    'seeAlso',
    'isDefinedBy',
    'subClassOf',
    'subPropertyOf',
    'domain',
    'range',
    'member',
    'Class',
    'Resource',
    'Datatype',
    'Container',
  ]);
  check(xsd, 'http://www.w3.org/2001/XMLSchema#', [
    'string',
    'boolean',
    'decimal',
    'integer',
    'double',
    'float',
    'date',
    'time',
    'dateTime',
    'dateTimeStamp',
    'gYear',
    'gYearMonth',
    'duration',
    'dayTimeDuration',
    'yearMonthDuration',
    'byte',
    'short',
    'int',
    'long',
    'unsignedByte',
    'unsignedShort',
    'unsignedInt',
    'unsignedLong',
    'positiveInteger',
    'nonNegativeInteger',
    'negativeInteger',
    'nonPositiveInteger',
    'hexBinary',
    'base64Binary',
    'anyURI',
  ]);
});

test('native values convert to literals and back', async () => {
  const cases: [NativeValue, RDF.NamedNode][] = [
    ['a', xsd.string],
    [7, xsd.integer],
    [2n ** 70n, xsd.integer],
    [1.5, xsd.double],
    [true, xsd.boolean],
    [new Date('2020-01-02T03:04:05.678Z'), xsd.dateTime],
  ];
  for (const [value, datatype] of cases) {
    assert.equal(toTerm(value).datatype.value, datatype.value);
    is<string | number | bigint | boolean | Date>()(fromTerm(toTerm(value)), value);
  }
  assert.equal(fromValue.value, '1');
  assert.ok(fromIri.equals(iri));
  assert.equal(fromTerm(literal('x', ex('type'))), 'x');
  await fails('INVALID_TERM', () => fromTerm(literal('seven', xsd.integer)));
});

test('terms are ordered, hashed and taken apart', () => {
  const inner = quad(iri, ex('p'), literal('x'));
  const ordered = [defaultGraph(), iri, ex('b'), literal('a'), blankNode('b'), inner, variable('v')];
  assert.deepEqual(ordered.toReversed().sort(compareTerms).map(show), ordered.map(show));
  isNumber(compareTerms(iri, ex('a')), 0);
  isNumber(hashTerm(iri), hashTerm({ termType: 'NamedNode', value: iri.value, equals: () => false }));
  assert.notEqual(hashTerm(iri), hashTerm(ex('b')));
  assert.deepEqual(constituents(inner).map(show), ['(:a :p "x")', ':a', ':p', '"x"']);
  assert.deepEqual(atoms(quad(ex('s'), ex('q'), inner)).map(show), [':s', ':q', ':a', ':p', '"x"']);
});
