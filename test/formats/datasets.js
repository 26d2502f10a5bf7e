/** Random datasets and options for the writers, and a comparison up to the names of blank nodes. */
import fc from 'fast-check';
import { isomorphic } from 'rdf-isomorphic';
import { blankNode, defaultGraph, literal, namedNode, quad, rdf, xsd } from 'sixfold';
import { expect } from 'vitest';
import { showAll } from '../open-test-store.js';

const HAS_GRAPHS = {
  ntriples: false,
  nquads: true,
  turtle: false,
  trig: true,
  jsonld: true,
  rdfxml: false,
};
export const FORMATS = Object.keys(HAS_GRAPHS);

const among = (values) => fc.constantFrom(...values);
const iris = (...values) => values.map((value) => namedNode(value));

const NAMES = iris(
  ...['', 'a', 'name', 'id', '9', 'x.', 'a/b', 'a:b', '@id', 'é😀', '?a&b', '#f', '/a'].map(
    (rest) => `http://e/${rest}`,
  ),
  ...['geo:1,2', 'a:b', 'urn:x:a', 'http://other/a'],
);
const PREDICATES = [
  ...iris('http://e/p', 'http://e/name', 'http://e/a/9q', 'http://e/éa', 'http://e/list', 'geo:p', 'urn:x:p'),
  ...[rdf.type, rdf.first, rdf.rest, rdf('_1')],
];
const BLANKS = ['a', '0', 'é', 'esc-0', 'esc-_E9_', 'a.b'].map((label) => blankNode(label));
const NUMBERS = ['07', '+1.0', '1.', '1e3', '1.50E0', 'true', '1', ' 1 '];

/** What a format can hold, with few enough blank nodes that they share, nest and form cycles and lists. */
export function datasets(format) {
  const units = [...'a "\'\\\n\r\t<&é\u0085\u2028😀', ']]>', ...(format === 'rdfxml' ? [] : '\0\uFFFF')];
  const text = fc.string({ unit: among(units), maxLength: 4 });
  const datatypes = [...NAMES, rdf.XMLLiteral, rdf.JSON];
  const tags = ['en', 'de-ch', { language: 'en', direction: 'rtl' }, { language: 'ar', direction: 'ltr' }];
  const numeric = [xsd.integer, xsd.decimal, xsd.double, xsd.boolean];
  const literals = fc.oneof(
    fc.tuple(text),
    fc.tuple(text, among(tags)),
    fc.tuple(text, among(datatypes)),
    fc.tuple(among(NUMBERS), among(numeric)),
  );
  const blank = among(BLANKS);
  const resource = fc.oneof(among([...NAMES, rdf.nil]), blank);
  const atom = fc.oneof(
    resource,
    blank,
    literals.map((parts) => literal(...parts)),
  );
  const tripleOf = (object) => fc.tuple(resource, among(PREDICATES), object).map((terms) => quad(...terms));
  const object =
    format === 'jsonld' ? atom : fc.oneof(atom, atom, atom, tripleOf(fc.oneof(atom, tripleOf(atom))));
  const graph = HAS_GRAPHS[format] ? fc.oneof(among([defaultGraph()]), resource) : among([defaultGraph()]);

  const description = fc
    .tuple(resource, fc.array(fc.tuple(among(PREDICATES), object), { minLength: 1, maxLength: 3 }))
    .map(([subject, pairs]) => pairs.map((pair) => [subject, ...pair]));
  const list = fc
    .tuple(resource, fc.uniqueArray(blank, { minLength: 1, maxLength: 3 }), object)
    .map(([owner, nodes, item]) => [
      [owner, PREDICATES[0], nodes[0]],
      ...nodes.flatMap((node, at) => [
        [node, rdf.first, item],
        [node, rdf.rest, nodes[at + 1] ?? rdf.nil],
      ]),
    ]);
  return fc
    .array(fc.tuple(fc.oneof(description, description, list), graph), { maxLength: 4 })
    .map((parts) => parts.flatMap(([triples, name]) => triples.map((terms) => quad(...terms, name))));
}

const CONTEXTS = [
  { '@vocab': 'http://e/', '@language': 'EN', id: '@id', type: '@type', v: '@value', geo: 'http://geo/' },
  { e: 'http://e/', p: { '@id': 'e:p', '@type': '@id' }, name: { '@id': 'e:name', '@language': 'en' } },
  {
    e: 'http://e/',
    'e:p': { '@type': '@vocab' },
    a: 'e:a',
    'e:name': { '@type': 'e:a', '@container': '@set' },
  },
  {
    '@vocab': 'http://e/',
    '@direction': 'rtl',
    name: null,
    list: { '@container': '@list' },
    p: { '@type': '@json' },
  },
  {
    'http://e/p': { '@container': '@language' },
    name: { '@reverse': 'http://e/name' },
    '@base': 'http://e/a/',
  },
  [
    { '@vocab': 'urn:x:' },
    { a: { '@id': 'http://e/a', '@context': { '@vocab': 'urn:y:' } }, nodes: '@graph' },
  ],
];

const NAMESPACES = ['http://e/', 'http://e/a', 'urn:x:', 'geo:', xsd('').value, rdf('').value];

export const writeOptions = fc.record(
  {
    baseIri: among(['http://e/', 'http://e/a/b?q#f', 'http://e', 'urn:x:a']),
    prefixes: fc.dictionary(
      among(['', 'a', 'geo', 'urn', 'http', 'rdf', 'its', 'xml', 'é']),
      among(NAMESPACES),
      {
        maxKeys: 3,
      },
    ),
    pretty: fc.boolean(),
    ascii: fc.boolean(),
    context: fc.option(among(CONTEXTS), { nil: undefined, freq: 3 }),
  },
  { requiredKeys: ['pretty', 'ascii', 'context'] },
);

/** A term with its text in a form that `rdf-isomorphic` tells apart exactly, and triple terms as reified nodes. */
function flattened(quads) {
  const flat = new Map();
  const triples = new Map();
  const add = (made) => flat.set(showAll([made])[0], made);
  const term = (given) => {
    if (given.termType === 'BlankNode') return blankNode(`b${given.value}`);
    const [text] = showAll([given]);
    if (given.termType !== 'Quad') return namedNode(`urn:term:${encodeURIComponent(text)}`);
    if (!triples.has(text)) triples.set(text, blankNode(`t${triples.size}`));
    for (const part of ['subject', 'predicate', 'object'])
      add(quad(triples.get(text), rdf(part), term(given[part])));
    return triples.get(text);
  };
  for (const { subject, predicate, object, graph } of quads)
    add(quad(...[subject, predicate, object, graph].map(term)));
  return [...flat.values()];
}

export function expectIsomorphic(actual, expected, document) {
  if (!isomorphic(flattened(actual), flattened(expected))) {
    expect.fail(
      `${document}\nwas read as\n${showAll(actual).join('\n')}\nand not as\n${showAll(expected).join('\n')}`,
    );
  }
}
