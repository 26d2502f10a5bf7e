import { blankNode, literal, namedNode, namespace, quad, xsd } from '/dist/index.js';
import { same } from '../assertions.js';

export const ex = namespace('http://e/');

/** A term or a quad as text that is equal only for equal terms. */
function show({ termType, value, language, direction, datatype, subject, predicate, object, graph }) {
  if (termType === 'Quad') return `(${[subject, predicate, object, graph].map(show).join(' ')})`;
  return JSON.stringify([termType, value, language, direction || '', datatype?.value]);
}

/** Compares `Results` with an array of terms or quads, in any order. */
export async function holds(results, expected) {
  const actual = await results.toArray();
  same(actual.map(show).sort(), expected.map(show).sort(), 'the results');
}

export const numbered = (count, graph) =>
  Array.from({ length: count }, (_, n) => quad(ex(`s${n}`), ex('n'), literal(String(n), xsd.integer), graph));

const about = (object) => quad(ex('s'), ex('p'), object);

/** What all six formats can say. */
export const PLAIN_TRIPLES = [
  namedNode('http://e/é/😀?q=%20#f'),
  blankNode('b1'),
  literal(''),
  literal('"quotes" \\ <&> \t tab \n line'),
  literal('日本語 😀 e\u0301 é'),
  literal('colour', 'en-gb'),
  literal('07', xsd.short),
  literal('anything', ex('type')),
].map(about);

export const ALL_KINDS = [
  ...PLAIN_TRIPLES,
  ...[
    literal('\uFEFFmark \0 nul \r \uFFFD'),
    literal('long 😀'.repeat(20_000)),
    literal('سلام', { language: 'ar', direction: 'rtl' }),
    quad(blankNode('b1'), ex('says'), about(literal('nested', 'en'))),
  ].map(about),
  quad(blankNode('b2'), ex('p'), ex('o'), ex('g')),
  quad(ex('s'), ex('p'), ex('o'), blankNode('graph')),
];
