import { SixfoldError } from 'sixfold';
import { parse } from 'sixfold/formats';
import * as iri from 'sixfold/iri';
import { expect, test } from 'vitest';
import { JsonResultsReader } from '../../src/formats/results/json-reader.js';
import { compileRegex } from '../../src/sparql/expressions/regex/regex.js';
import { replaceAll } from '../../src/sparql/expressions/regex/replace.js';
import { parseRequest } from '../../src/sparql/syntax/parse.js';
import { openRecord, sealRecord } from '../../src/storage/records/checksum.js';
import { openLogEntry } from '../../src/storage/records/log-entry.js';
import { BY_NUMBER, BY_TEXT } from '../../src/storage/runs/pairs.js';
import { TUPLES } from '../../src/storage/runs/tuples.js';
import { readNode } from '../../src/storage/btree/node.js';
import { Random } from '../model/random.js';
import { readFixture } from './fixture/file.js';
import { IS_FULL, SEED } from './extent.js';

const ROUNDS = IS_FULL ? 20_000 : 250;

const EDGE_BYTES = [0, 1, 2, 0x7f, 0x80, 0xc0, 0xed, 0xff];
const EDGE_TEXTS = [
  ...'<>"\'\\{}[]()|^$*+?.,;:#@%&=/_-~! \n\r\t\0é😀\ud800\ufeff\uffff',
  ...[
    '\\u',
    '\\uD800',
    '\\U0011FFFF',
    '%zz',
    '%C0',
    '<<(',
    ')>>',
    '"""',
    '&#0;',
    '&#x110000;',
    '&e;',
    ']]>',
    '<!--',
  ],
  ...[
    'null',
    '[]',
    '{}',
    '1e999',
    '99999999999999999999',
    '{0}',
    '{2,1}',
    '\\9',
    '__proto__',
    'constructor',
    '--ltr',
  ],
];

/** One to three edits of an array of bytes or characters. `others` lend it stretches. */
function mutate(random, items, edges, others) {
  const result = [...items];
  for (let edits = 1 + random.below(3); edits > 0; edits--) {
    const at = random.below(result.length + 1);
    const length = 1 + random.below(random.chance(70) ? 2 : 24);
    const donor = [...random.pick(others)];
    const from = random.below(donor.length);
    random.pick([
      () => result.splice(at, length),
      () => result.splice(at, 1, random.pick(edges)),
      () => result.splice(at, 1, random.pick(donor)),
      () => result.splice(at, 0, ...Array(length).fill(random.pick(edges))),
      () => result.splice(at, random.below(length + 1), ...donor.slice(from, from + length)),
      () => result.splice(at, 0, ...result.slice(at, at + length)),
      () => result.splice(random.chance(30) ? at : Math.max(0, result.length - length)),
    ])();
  }
  return result;
}

/** Every seed must be read, and every mutant read or refused with one of `codes`. Some must go each way. */
async function fuzz(seeds, codes, read) {
  const random = new Random(SEED);
  for (const seed of seeds) await read(seed, random);
  let refused = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const seed = random.pick(seeds);
    const isText = typeof seed === 'string';
    const items = mutate(random, seed, isText ? EDGE_TEXTS : EDGE_BYTES, seeds);
    const input = isText ? items.join('') : Uint8Array.from(items);
    try {
      if ((await read(input, random)) === false) refused++;
    } catch (error) {
      refused++;
      if (error instanceof SixfoldError && codes.includes(error.code)) continue;
      throw new Error(`${error.code ?? error.name} for ${JSON.stringify(isText ? input : items)}`, {
        cause: error,
      });
    }
  }
  expect(refused).toBeGreaterThan(0);
  expect(refused).toBeLessThan(ROUNDS);
}

/** The text as it is, or as bytes cut in two anywhere. */
function chunksOf(text, random) {
  if (random.chance(50)) return [text];
  const bytes = new TextEncoder().encode(text);
  const cut = random.below(bytes.length);
  return [bytes.subarray(0, cut), bytes.subarray(cut)];
}

const reading = (format) => async (text, random) => {
  const input = (async function* () {
    yield* chunksOf(text, random);
  })();
  for await (const quad of parse(input, { format, baseIri: 'http://e/', strict: random.chance(30) })) {
    if (quad.termType !== 'Quad') throw new Error('This is no quad.');
  }
};

const contentsOf = (name) =>
  readFixture()
    .filter(({ store, bytes }) => store === name && bytes.length < 1000)
    .map(({ bytes }) => bytes.subarray(0, -4));

const withChecksum = (content) =>
  sealRecord(7, (writer) => {
    writer.reserve(content.length);
    writer.bytes.set(content);
    writer.length = content.length;
  });

const slow = { timeout: 600_000 };
const DOCUMENT_CODES = ['SYNTAX', 'LIMIT'];

test('a mutated page with a sound checksum is a node or CORRUPT', slow, () =>
  fuzz(contentsOf('pages'), [], (content) => {
    // A page does not say which table it is from, so each decoder gets each page.
    const nodes = [TUPLES, BY_NUMBER, BY_TEXT].flatMap((type) => {
      try {
        return readNode(openRecord(7, withChecksum(content), 'a page'), type);
      } catch (error) {
        if (error.code !== 'CORRUPT') throw error;
        return [];
      }
    });
    for (const { height, run, pages } of nodes) expect(pages).toHaveLength(height > 0 ? run.length : 0);
    return nodes.length > 0;
  }),
);

test('a mutated log record with a sound checksum is an entry or CORRUPT', slow, () =>
  fuzz(contentsOf('log'), ['CORRUPT'], (content) => openLogEntry(7, withChecksum(content))),
);

test('mutated N-Quads are read or refused', slow, () =>
  fuzz(
    [
      '<http://e/s> <http://e/p> "a\\n\\u00e9\\U0001F600"@en-GB--rtl <http://e/g> . # note\r\n_:a <http://e/p> _:b.c _:g .\n',
      '<http://e/\\u00e9> <http://e/p> <<( _:a <http://e/q> <<( <http://e/s> <http://e/p> "1"^^<http://e/t> )>> )>> .',
    ],
    DOCUMENT_CODES,
    reading('nquads'),
  ),
);

const rdfXml = (body, doctype = '') =>
  `<?xml version="1.0"?>${doctype}<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="http://e/" r:version="1.2">${body}</r:RDF>`;

test('mutated RDF/XML is read or refused', slow, () =>
  fuzz(
    [
      rdfXml(
        '<e:T r:about="&e;s" e:a="1" xml:lang="en"><e:p r:ID="i">&f;&#233;<![CDATA[<]]></e:p></e:T>',
        '<!DOCTYPE r:RDF [<!ENTITY e "http://e/"><!ENTITY f "&e;x">]>',
      ),
      rdfXml(
        '<r:Seq r:nodeID="n" xml:base="a/b"><r:li r:resource="../c"/><e:p r:parseType="Collection"><e:T/><e:T r:ID="x"/></e:p><e:q r:datatype="t">1</e:q></r:Seq>',
      ),
      rdfXml(
        '<e:T><e:p r:parseType="Literal"><e:b e:c="&lt;">t<!-- c --></e:b></e:p><e:q r:parseType="Resource"><e:r r:annotation="http://e/a">1</e:r></e:q></e:T>',
      ),
      rdfXml(
        '<e:T><e:p r:parseType="Triple"><r:Description r:about="s"><e:q r:nodeID="b"/></r:Description></e:p></e:T>',
      ),
    ],
    DOCUMENT_CODES,
    reading('rdfxml'),
  ),
);

test('mutated JSON results are read or refused', slow, () => {
  const uri = { type: 'uri', value: 'http://e/a' };
  const head = { vars: ['a', 'b'] };
  const bindings = [
    { a: uri, b: { type: 'literal', value: 'é\n"}', 'xml:lang': 'ar', 'its:dir': 'rtl' } },
    { a: { type: 'bnode', value: 'b' }, b: { type: 'literal', value: '1', datatype: 'http://e/t' } },
    { b: { type: 'triple', value: { subject: uri, predicate: uri, object: uri } } },
  ];
  const seeds = [
    JSON.stringify({ head, results: { bindings } }),
    JSON.stringify({ results: { bindings }, head }, null, 1),
  ];
  return fuzz(seeds, [...DOCUMENT_CODES, 'INVALID_TERM'], (text, random) => {
    const reader = new JsonResultsReader();
    for (const chunk of chunksOf(text, random)) reader.push(chunk);
    reader.finish();
    reader.table();
  });
});

test('mutated SPARQL is parsed or refused', slow, () =>
  fuzz(
    [
      'BASE <http://e/> PREFIX e: <a#> SELECT DISTINCT ?a (SUM(?b * -1.5e3) AS ?c) FROM e:g { ?a e:p/^e:q*|!e:r ?b OPTIONAL { [] a (1 "x"@en) } } GROUP BY ?a HAVING (COUNT(*) > 1) ORDER BY DESC(?c) LIMIT 5',
      'PREFIX : <http://e/> CONSTRUCT { ?s :p <<( ?s :q _:b )>> } { ?s :a\\.b%41 """x\n\\u00e9"""^^:t ~ :r {| :p $o |} FILTER NOT EXISTS { << ?s ?p 1 >> ?q true } VALUES (?s) { (UNDEF) } } # c',
      "PREFIX : <http://e/> WITH :g DELETE { ?s :p ?o } INSERT { GRAPH :h { ?s :p 'y' } } WHERE { { ?s :p ?o } UNION { BIND(IF(?o IN (1, 2), STR(?s), 0) AS ?x) } } ; INSERT DATA { :a :b .5 } ; DROP SILENT ALL",
    ],
    DOCUMENT_CODES,
    (text) => parseRequest(text),
  ),
);

test('a mutated regular expression is malformed, matches or reaches its limit', slow, () =>
  fuzz(
    [
      '^(a|b+?)*\\1c{2,3}$',
      '[a-z-[aeiou]]+\\p{Lu}\\P{IsBasicLatin}?[^\\d\\-]',
      '(?:(\\w+)\\s*)+\\.\\i\\c|😀{1,}',
    ],
    ['LIMIT'],
    (pattern, random) => {
      const regex = compileRegex(pattern, random.pick(['', 'i', 'sm', 'x', 'q']));
      if (!regex) return false;
      replaceAll('aabbcc xyZé. 😀\naaaaaaaa!', regex, '[$1]');
      return true;
    },
  ),
);

test('a mutated IRI is refused by all functions or by none, and survives their round trips', slow, () =>
  fuzz(
    [
      'http://u:p@e.org:80/a/./b/../%7Ec;d?q=é#f',
      'x://[2001:db8::1.2.3.4]/😀',
      'urn:a:b',
      'http://[v1.a]//..',
      '../a?b',
    ],
    ['SYNTAX'],
    (text) => {
      iri.maskPassword(text);
      const isValid = iri.isIriReference(text);
      if (!isValid) return (expect(() => iri.parseIri(text)).toThrow(SixfoldError), false);
      expect(() => {
        expect(iri.buildIri(iri.parseIri(text))).toBe(text);
        const base = 'http://e.org/a/b?c';
        const resolved = iri.resolveIri(text, base);
        expect(iri.resolveIri(iri.relativizeIri(resolved, base), base)).toBe(resolved);
        expect(iri.normalizeIri(iri.normalizeIri(resolved))).toBe(iri.normalizeIri(resolved));
        expect(iri.isUri(iri.iriToUri(resolved))).toBe(true);
      }).not.toThrow();
      return iri.percentDecode(text);
    },
  ),
);
