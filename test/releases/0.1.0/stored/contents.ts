/** What the stored fixture holds. The maker writes this, and the tests expect it. */
import type * as RDF from '@rdfjs/types';

type Library = typeof import('sixfold');

export const NAME = 'pinned-0.1.0';
export const CONTEXT_URL = 'https://contexts.example/v1';
export const SLICE = 'CONSTRUCT WHERE { ?s <http://e/kept> ?o }';
export const ITEMS = 2500;

/** The one large load: enough for each index, the dictionary and the text index to span several pages. */
export function bulkQuads({ literal, namespace, quad, toTerm }: Library): RDF.Quad[] {
  const ex = namespace('http://e/');
  return Array.from({ length: ITEMS }, (_, n) => {
    const item = ex(`item${n}`);
    return [
      quad(item, ex('title'), literal(`Title word${n} group${n % 50}`)),
      quad(item, ex('rank'), toTerm(n), ex(`graph${n % 3}`)),
      quad(item, ex('next'), ex(`item${(n * 7 + 1) % ITEMS}`)),
    ];
  }).flat();
}

/** Every kind of term. Each `place` gets terms of its own: one set is in the pages, and one in the log. */
export function termQuads(
  { blankNode, literal, namedNode, namespace, quad, xsd }: Library,
  place: 'pages' | 'log',
): RDF.Quad[] {
  const ex = namespace('http://e/');
  const n = place === 'pages' ? 1 : 2;
  const inner = quad(
    blankNode(`inner-${place}`),
    ex('p'),
    literal(place, { language: 'he', direction: 'rtl' }),
  );
  const objects = [
    namedNode(`http://e/café/${place}#%20`),
    namedNode(`urn:long:${place.repeat(100)}`),
    blankNode(place),
    inner,
    quad(ex(place), ex('says'), inner),
    literal(''),
    literal(`${place} "quoted" \\ \n\t\0 😀`),
    literal(`${place} ${'long 😀 '.repeat(1500)}end`),
    literal(place, 'en-GB'),
    literal(place, { language: 'ar', direction: 'rtl' }),
    literal(place, { language: 'en', direction: 'ltr' }),
    literal(place, ex('datatype')),
    literal(place, xsd.integer),
    literal(`-00${n}`, xsd.short),
    literal(`${n}23456789012345678901234567890`, xsd.integer),
    literal(`-${n}.50`, xsd.decimal),
    literal(`${n}.5E300`, xsd.double),
    literal(`-${n}e-3`, xsd.float),
    literal(n === 1 ? 'INF' : '-INF', xsd.double),
    literal('NaN', n === 1 ? xsd.double : xsd.float),
    literal(n === 1 ? 'true' : '0', xsd.boolean),
    literal(`202${n}-05-06T07:08:09.500+02:00`, xsd.dateTime),
    literal(`202${n}-05-06T07:08:09`, xsd.dateTime),
    literal(`202${n}-05-06T07:08:09Z`, xsd.dateTimeStamp),
    literal(`202${n}-05-06`, xsd.date),
    literal(`-044${n}-01-01T00:00:00Z`, xsd.dateTime),
    literal(`-6600000${n}-01-01T00:00:00Z`, xsd.dateTime),
    literal(`-6600000${n}-01-01`, xsd.date),
    literal(`1200${n}-01-01T00:00:00Z`, xsd.dateTime),
    literal(`500000000${n}-01-01T00:00:00Z`, xsd.dateTime),
    literal(`195${n}`, xsd.gYear),
    literal(`-050${n}`, xsd.gYear),
    literal(`195${n}-07`, xsd.gYearMonth),
    literal(`0${n}:30:00`, xsd.time),
    literal(`P${n}DT2H`, xsd.duration),
  ];
  return [
    ...objects.map((object) => quad(ex(place), ex('term'), object)),
    quad(blankNode(place), ex('inBlankGraph'), literal(place), blankNode(`graph-${place}`)),
  ];
}

export function noteLayout(
  { namespace }: Library,
  { layout, multiple, optional, ref, required, self }: typeof import('sixfold/layout'),
) {
  const ex = namespace('http://e/');
  const Item = layout({}, { text: required(ex('text'), 'string'), done: required(ex('done'), 'boolean') });
  return layout(
    { type: ex('Note') },
    {
      id: self(),
      body: required(ex('body'), 'string'),
      edited: required(ex('edited'), 'date'),
      weight: optional(ex('weight'), 'number'),
      stars: optional(ex('stars'), 'integer'),
      source: optional(ex('source'), 'iri'),
      caption: optional(ex('caption'), 'langString'),
      items: multiple(ex('item'), Item),
      links: multiple(ex('link'), ref()),
    },
  );
}

export const NOTES = [
  {
    id: 'urn:note:1',
    body: 'Crème brûlée for Sunday',
    edited: new Date('2024-02-29T12:00:00Z'),
    weight: 0.25,
    stars: 4,
    source: 'http://e/recipes',
    caption: { value: 'Dessert', language: 'fr' },
    items: [
      { text: 'cream', done: false },
      { text: 'eggs', done: true },
    ],
    links: ['urn:note:2'],
  },
  {
    id: 'urn:note:2',
    body: 'Buy crème fraîche',
    edited: new Date('2024-03-01T08:00:00Z'),
    items: [],
    links: [],
  },
];
