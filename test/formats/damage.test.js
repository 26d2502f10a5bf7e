/** Damages random statements of a document in each syntax, and reads it with onInvalid. */
import { describe, expect, it } from 'vitest';
import { Random } from '../model/random.js';
import { cut, readSkipping } from './documents.js';

const RUNS = Number(process.env.DAMAGE_RUNS ?? 25);
const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
/** Becomes a byte that is not valid UTF-8. */
const BAD_BYTE = '\x01';
const TEXTS = ['plain', 'Two. Sentences.', 'a; b, c', '# no comment', 'é \uFFFD 😀', "it's (so"];

const iri = (name) => `http://e/${name}`;
const replacing = (pattern, by) => (line) => (pattern.test(line) ? line.replace(pattern, by) : undefined);

/** A subject with up to three properties. Each term is unique, so no quad can stand in for a lost one. */
function recordOf(random, number, graph) {
  const properties = Array.from({ length: 1 + random.below(3) }, (_, at) => {
    const value = random.chance(50)
      ? { link: `o${number}x${at}` }
      : { text: `${random.pick(TEXTS)} ${number}` };
    const row = [
      `<${iri(`s${number}`)}`,
      `<${iri(`p${at}`)}`,
      value.link ? `<${iri(value.link)}` : `@en ${value.text}`,
      graph && `<${iri(graph)}`,
    ];
    return { name: `p${at}`, ...value, row };
  });
  return { subject: `s${number}`, graph, properties, rows: properties.map(({ row }) => row) };
}

const objectOf = ({ link, text }) => (link ? `<${iri(link)}>` : `"${text}"@en`);

const TERM_DAMAGE = [
  replacing(/<http:\/\/e\/(?!.*<)/, '<http://e/a b'),
  replacing(/<http:\/\/e\//, '<http://e/{x}'),
  replacing(/<http:\/\/e\//, '<'),
  replacing(/<http:\/\/e\//, `<http://e/${BAD_BYTE}`),
  replacing(/>/, ''),
  replacing(/"@en/, ''),
  replacing(/"@en/, ' C:\\users"@en'),
  replacing(/"@en/, ' said "hi" twice"@en'),
  replacing(/"@en/, `${BAD_BYTE}"@en`),
  replacing(/"@en/, '"@en_US'),
  replacing(/ [.;]$/, ''),
  replacing(/ ([.;])$/, ' junk $1'),
];

/**
 * `write` gives the lines of a record. One that can be damaged has the rows that may be `lost` with it. The damages
 * return undefined for a line that they do not fit.
 */
const LINES = {
  write: ({ subject, graph, properties }) =>
    properties.map((property) => ({
      text: `<${iri(subject)}> <${iri(property.name)}> ${objectOf(property)} ${graph && `<${iri(graph)}> `}.`,
      lost: [property.row],
    })),
  damages: [
    ...TERM_DAMAGE,
    (line) => line.slice(0, line.length / 2),
    replacing(/ "/, ' """'),
    () => 'Warning: time-out',
  ],
};

function turtleLines({ subject, properties, rows }, random, indent = '') {
  const name = (local) => (random.chance(50) ? `:${local}` : `<${iri(local)}>`);
  const isAlone = random.chance(30);
  const lines = properties.map((property, at) => {
    const start = at === 0 && !isAlone ? `${name(subject)} ` : '    ';
    const end = at === properties.length - 1 ? '.' : ';';
    return `${start}${name(property.name)} ${property.link ? name(property.link) : objectOf(property)} ${end}`;
  });
  const all = [...(isAlone ? [name(subject)] : []), ...lines].map((text) => ({
    text: indent + text,
    lost: rows,
  }));
  return random.chance(50) ? [...all, { text: '' }] : all;
}

const TURTLE = {
  head: ['@prefix : <http://e/> .'],
  write: turtleLines,
  damages: [
    ...TERM_DAMAGE,
    replacing(/(?<=^|\s):(?=[spo]\d)/, 'none:'),
    replacing(/(?<=\s:o\d+)x/, "'s_(x)"),
    replacing(/(p\d>?) \S.* \.$/, '$1'),
    replacing(/(p\d>?) (\S.*) \.$/, '$1 [ :q $2 .'),
    replacing(/(p\d>?) (\S.*) ([.;])$/, '$1 $2 ) $3'),
    replacing(/(p\d>?) /, '$1 = '),
  ],
};

const SYNTAXES = {
  ntriples: LINES,
  nquads: { ...LINES, hasGraphs: true },
  turtle: TURTLE,
  trig: {
    ...TURTLE,
    hasGraphs: true,
    write(record, random) {
      if (!record.graph) return turtleLines(record, random);
      const open = { text: `<${iri(record.graph)}> {`, lost: record.rows };
      const lines = turtleLines({ ...record, rows: [...record.rows] }, random, '  ');
      // The last statement of a graph needs no dot, so that one is never damaged.
      record.rows.push([...Array(3).fill(`<${iri('z')}`), `<${iri(record.graph)}`]);
      return [open, ...lines, { text: '  :z :z :z' }, { text: '}' }];
    },
  },
  jsonld: {
    hasGraphs: true,
    head: ['{ "@context": { "e": "http://e/" }, "@graph": ['],
    tail: ['{} ] }'],
    write: ({ subject, graph, properties, rows }) => [
      ...(graph ? [{ text: `{ "@id": "e:${graph}", "@graph":`, lost: rows }] : []),
      { text: '{' },
      ...properties.map(({ name, link, text, row }) => ({
        text: `"e:${name}": ${link ? `{ "@id": "e:${link}" }` : `{ "@value": "${text}", "@language": "en" }`},`,
        lost: [row],
      })),
      { text: `"@id": "e:${subject}"`, lost: rows },
      { text: graph ? '} },' : '},' },
    ],
    damages: [
      replacing(/"e:/, '"e:a b'),
      replacing(/"e:/, '"'),
      replacing(/"e:/, `"e:${BAD_BYTE}`),
      replacing(/"@id": "e:/, '"@id": "e:{x}'),
      replacing(/"@id": "[^"]*"/, '"@id": 7'),
      replacing(/"en"/, '"en_US"'),
      replacing(/"en"/, '"en", "@type": "e:t"'),
      replacing(/"@language"/, '"@langauge"'),
      replacing(/"@value": "/, `"@value": "${BAD_BYTE}`),
      replacing(/"@value": "/, '"@value": "\\ud800'),
      replacing(/\{ "@value"/, '{ "@context": 1, "@value"'),
    ],
  },
  rdfxml: {
    head: [`<rdf:RDF xmlns:rdf="${RDF}" xmlns:e="http://e/">`],
    tail: ['</rdf:RDF>'],
    write: ({ subject, properties, rows }) => [
      { text: '<rdf:Description' },
      { text: `    rdf:about="${iri(subject)}">`, lost: rows },
      ...properties.map(({ name, link, text, row }) => ({
        text: link
          ? `<e:${name} rdf:resource="${iri(link)}"/>`
          : `<e:${name} xml:lang="en">${text}</e:${name}>`,
        lost: [row],
      })),
      { text: '</rdf:Description>' },
    ],
    damages: [
      replacing(/"http:\/\/e\//, '"http://e/a b'),
      replacing(/"http:\/\/e\//, '"'),
      replacing(/"http:\/\/e\//, `"http://e/${BAD_BYTE}`),
      replacing(/rdf:(?=about|resource)/, 'x:'),
      replacing(/rdf:(about|resource)/, 'rdf:nodeID="n" rdf:$1'),
      replacing(/(?<=<\/?)e:/g, 'none:'),
      replacing(/(?<=<\/?)e:/g, ''),
      replacing(/"en"/, '"en_US"'),
      replacing(/<\//, `${BAD_BYTE}</`),
      replacing(/<\//, '<e:b>bold</e:b></'),
      replacing(/"en">/, '"en"><e:b>bold</e:b>'),
      replacing(/"\/>/, '" rdf:ID="1"/>'),
    ],
  },
};

/** At most one line of a record is damaged. */
function damagedDocument({ head = [], tail = [], write, damages, hasGraphs }, random) {
  const lines = [...head];
  const expected = { rows: [], lost: [], lines: [] };
  for (let number = 0; number < 30; number++) {
    const record = recordOf(random, number, hasGraphs && random.chance(50) ? `g${number}` : '');
    const written = write(record, random);
    const victim = random.chance(25) && random.pick(written);
    for (const line of written) {
      const damaged = line === victim && line.lost && random.pick(damages)(line.text);
      lines.push(damaged || line.text);
      if (!damaged) continue;
      expected.lines.push(lines.length);
      expected.lost.push(...line.lost);
    }
    expected.rows.push(...record.rows);
  }
  const text = [...lines, ...tail].join(random.pick(['\n', '\r\n']));
  const bytes = new TextEncoder().encode(text).map((byte) => (byte === BAD_BYTE.charCodeAt(0) ? 0xe9 : byte));
  return { text, bytes, expected };
}

describe.each(Object.keys(SYNTAXES))('damaged %s', (format) => {
  it.each(['declared', 'detected'])(
    'loses only the damaged statements, and names their lines (%s)',
    async (how) => {
      const random = new Random(how.length + format.length + (how === 'declared' ? 0 : 100));
      let reportCount = 0;
      for (let run = 0; run < RUNS; run++) {
        const { text, bytes, expected } = damagedDocument(SYNTAXES[format], random);
        const chunks = cut(bytes, [1 + random.below(2000), 1 + random.below(20)]);
        const { rows, lines } = await readSkipping(chunks, how === 'declared' ? { format } : {});
        expect(rows.sort(), text).toEqual(expected.rows.filter((row) => !expected.lost.includes(row)).sort());
        expect(
          [...new Set(lines)].sort((a, b) => a - b),
          text,
        ).toEqual(expected.lines);
        reportCount += lines.length;
      }
      expect(reportCount).toBeGreaterThan(RUNS);
    },
  );
});
