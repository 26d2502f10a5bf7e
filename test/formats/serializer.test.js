import fc from 'fast-check';
import { parse as parseWithOxigraph } from 'oxigraph';
import { any, blankNode, literal, namedNode, quad, rdf, variable, xsd } from 'sixfold';
import { createSerializer, parse } from 'sixfold/formats';
import { describe, expect, it } from 'vitest';
import { checkPrettySize } from '../../src/formats/turtle/pretty-writer.js';
import { errorCodeOf, ex, gate, openTestStore, showAll, times } from '../open-test-store.js';
import { datasets, expectIsomorphic, FORMATS, writeOptions } from './datasets.js';

const RUNS = Number(process.env.WRITE_RUNS ?? 120);
const EXTENSIONS = {
  ntriples: 'nt',
  nquads: 'nq',
  turtle: 'ttl',
  trig: 'trig',
  jsonld: 'jsonld',
  rdfxml: 'rdf',
};
const [s, p, o, g] = [...'spog'].map(ex);
const prefixes = { '': 'http://e/' };

const stringify = (quads, options) => createSerializer(options).stringify(quads);
const numbered = (count) => times(count, (at) => quad(ex(`s${at}`), p, literal(`${at}`)));
const refusal = (message) =>
  expect.objectContaining({ code: 'INVALID_ARGUMENT', message: expect.stringMatching(message) });

async function read(text, format) {
  const quads = [];
  for await (const found of parse(text, { format })) quads.push(found);
  return quads;
}

it('compares datasets by all but the labels of blank nodes', () => {
  const [a, b] = [blankNode('a'), blankNode('b')];
  const about = (subject, inner, direction) => [
    quad(subject, p, quad(inner, p, literal('x', { language: 'en', direction }))),
  ];
  expectIsomorphic(about(a, a, 'ltr'), about(b, b, 'ltr'));
  expect(() => expectIsomorphic(about(a, a, 'ltr'), about(a, b, 'ltr'))).toThrow('was read as');
  expect(() => expectIsomorphic(about(a, a, 'ltr'), about(a, a, 'rtl'))).toThrow('was read as');
});

describe.each(FORMATS)('%s', (format) => {
  it('holds any dataset that it can, under any options', async () => {
    await fc.assert(
      fc.asyncProperty(datasets(format), writeOptions, async (quads, options) => {
        const text = stringify(quads, { format, ...options });
        if (options.ascii) expect(text).toMatch(/^[\n -~]*$/);
        expectIsomorphic(await read(text, format), quads, text);
      }),
      { seed: 4, numRuns: RUNS },
    );
  });

  it('is read by Oxigraph as the same dataset', () => {
    fc.assert(
      fc.property(datasets(format), writeOptions, (quads, options) => {
        const text = stringify(quads, { format, ...options });
        expectIsomorphic(parseWithOxigraph(text, { format: EXTENSIONS[format] }), quads, text);
      }),
      { seed: 5, numRuns: RUNS },
    );
  });

  it('is the same text from an array, an async source, several writes and a dump', async () => {
    const quads = numbered(1500);
    const serializer = createSerializer({ format, prefixes });
    const text = serializer.stringify(quads);
    const store = await openTestStore();
    await store.insertAll(quads);
    expect(await serializer.stringify(store.quadsMatching())).toBe(text);
    expect(await store.dumpToString({ format, prefixes })).toBe(text);
    const target = collector();
    const output = serializer.to(target.stream);
    await Promise.all([output.write(quads.slice(0, 7)), output.write(quads.slice(7)), output.finish()]);
    expect(target.text()).toBe(text);
  });

  it('comes in pieces of bounded length, though one subject repeats one long literal', async () => {
    const long = literal('x'.repeat(100_000));
    const lengths = [];
    const output = createSerializer({ format }).to(
      new WritableStream({ write: (bytes) => void lengths.push(bytes.length) }),
    );
    await output.write(times(60, (at) => quad(s, ex(`p${at}`), long)));
    expect(lengths.length).toBeGreaterThan(4);
    expect(Math.max(...lengths)).toBeLessThan(1_300_000);
  });

  it.each([
    ['an IRI with ">"', quad(s, p, namedNode('http://e/a>b'))],
    ['a variable', quad(s, p, variable('v'))],
    ['a lone surrogate', quad(s, p, literal('\uD800'))],
    ['no quad', 'text'],
  ])('refuses %s', async (_, bad) => {
    expect(await errorCodeOf(() => stringify([bad], { format }))).toBe('INVALID_TERM');
  });

  it('keeps IRIs that make no prefixed name', async () => {
    const quads = [quad(ex('9'), p, ex('x.'))];
    expect(showAll(await read(stringify(quads, { format, prefixes, pretty: true }), format))).toEqual(
      showAll(quads),
    );
  });
});

describe('pretty Turtle', () => {
  const pretty = async (text, format = 'trig') => {
    const quads = [];
    for await (const found of parse(`@prefix : <http://e/>. @prefix rdf: <${rdf('').value}>. ${text}`, {
      format,
      blankNodes: 'keep',
    }))
      quads.push(found);
    const all = { ...prefixes, rdf: rdf('').value, unused: 'urn:unused:' };
    return stringify(quads, { format, pretty: true, prefixes: all });
  };
  const body = async (text) =>
    (await pretty(text))
      .replace(/@prefix.*\n/g, '')
      .replace(/\s+/g, ' ')
      .trim();

  it('groups, sorts and nests, and declares only the prefixes that it uses', async () => {
    expect(await pretty(':t :p 1. :s :q [ :a 1; :b [ :c () ] ]. :g { [] :p [] } :s :p 2, 1, 1; a :T.')).toBe(
      `@prefix : <http://e/> .

:s a :T ;
  :p 1, 2 ;
  :q [
    :a 1 ;
    :b [ :c () ]
  ] .

:t :p 1 .

:g {
  [] :p [] .
}
`,
    );
  });

  it('keeps the tags and datatypes of the items of a list', async () => {
    const text = await pretty(':s :p ("x"@fr "1"^^:d).', 'turtle');
    expect(text).toContain(':s :p ( "x"@fr "1"^^:d ) .');
    const items = (await read(text, 'turtle')).filter(({ predicate }) => predicate.equals(rdf.first));
    expect(showAll(items.map(({ object }) => object))).toEqual(
      showAll([literal('x', 'fr'), literal('1', ex('d'))]),
    );
  });

  it.each([
    ['a shared node', ':s :p _:a . :t :p _:a . _:a :p 1 .'],
    ['a cycle', '_:a :p [ :p _:a ] .'],
    ['a node of two graphs', ':s :p _:a . :g { _:a :p 1 . }'],
    ['the name of a graph', '_:a { :s :p _:a . }'],
    ['a node inside a triple term', ':s :p <<( _:a :p _:b )>> ; :q _:a . _:b :p 1 .'],
    ['a list without an end', ':s :p [ rdf:first 1 ; rdf:rest [ rdf:first 2 ] ] .'],
    ['a list with a fork', ':s :p [ rdf:first 1, 2 ; rdf:rest ( 3 ) ] .'],
    [
      'a list with a shared tail',
      ':s :p [ rdf:first 1 ; rdf:rest _:a ] ; :q _:a . _:a rdf:first 2 ; rdf:rest () .',
    ],
    ['a list that nothing refers to', '[] rdf:first 1 ; rdf:rest ( 2 ) .'],
    [
      'a triple term in a list of a named graph',
      ':g { :s :p [ rdf:first 1 ; rdf:rest [ rdf:first <<( :s :p :o )>> ; rdf:rest () ] ] . }',
    ],
    ['a list that holds itself', '_:a rdf:first _:a ; rdf:rest () .'],
  ])('uses labels and rdf:first only as far as %s needs', async (_, text) => {
    expect(await body(text)).toBe(text);
  });

  const node = (at) => blankNode(`n${at}`);
  it.each([
    ['a chain', (at) => [quad(node(at), p, node(at + 1))]],
    [
      'a list',
      (at) => [quad(node(at), rdf.first, o), quad(node(at), rdf.rest, at < 14_999 ? node(at + 1) : rdf.nil)],
    ],
    ['lists in lists', (at) => [quad(node(at), rdf.first, node(at + 1)), quad(node(at), rdf.rest, rdf.nil)]],
  ])('writes %s of 15,000 nodes in linear space', async (_, link) => {
    const quads = [quad(s, p, node(0)), ...times(15_000, link).flat()];
    const text = stringify(quads, { format: 'turtle', pretty: true, prefixes });
    expect(text.length).toBeLessThan(100 * quads.length);
    const found = await read(text, 'turtle');
    expect(found).toHaveLength(quads.length);
    const next = new Map(
      found
        .filter(({ object }) => object.termType === 'BlankNode')
        .map((q) => [q.subject.value, q.object.value]),
    );
    let length = 0;
    for (let at = next.get(s.value); at !== undefined; at = next.get(at)) length++;
    expect(length).toBe(quads.filter(({ object }) => object.termType === 'BlankNode').length);
  });

  it('refuses what is past its limits', async () => {
    checkPrettySize(2_000_000, 200_000_000);
    expect(await errorCodeOf(() => checkPrettySize(2_000_001))).toBe('LIMIT');
    expect(await errorCodeOf(() => checkPrettySize(1, 200_000_001))).toBe('LIMIT');
  });
});

describe('JSON-LD', () => {
  const nodes = (quads, options) => JSON.parse(stringify(quads, { format: 'jsonld', ...options }));

  it('uses the terms, aliases and coercions of a context, and no native number', () => {
    const context = {
      e: 'http://e/',
      id: '@id',
      Person: 'e:Person',
      knows: { '@id': 'e:p', '@type': '@id', '@container': '@set' },
      age: { '@id': 'e:age', '@type': xsd.integer.value },
      nom: { '@id': 'e:name', '@language': 'fr' },
      name: 'e:name',
    };
    const pairs = [
      [p, o],
      [ex('name'), literal('Ada')],
      [ex('age'), literal('07', xsd.integer)],
      [ex('name'), literal('Adèle', 'fr')],
      [ex('name'), literal('Adele', 'de')],
      [rdf.type, ex('Person')],
    ];
    const name = ['Ada', { '@value': 'Adele', '@language': 'de' }];
    expect(
      nodes(
        pairs.map((pair) => quad(s, ...pair)),
        { context: { '@context': context } },
      ),
    ).toEqual({
      '@context': context,
      '@graph': [{ id: 'e:s', '@type': 'Person', knows: ['e:o'], age: '07', nom: 'Adèle', name }],
    });
  });

  it('sets the context aside for an IRI that a prefix would capture, or refuses if it is protected', () => {
    const quads = [quad(s, p, namedNode('geo:1,2'))];
    expect(nodes(quads, { prefixes: { geo: 'http://geo/' } })['@graph']).toEqual([
      { '@context': null, '@id': s.value, [p.value]: { '@id': 'geo:1,2' } },
    ]);
    expect(() => nodes(quads, { context: { '@protected': true, geo: 'http://geo/' } })).toThrow(
      refusal(/@protected/),
    );
  });

  it.each([
    ['https://schema.org/', /fetch/],
    [['https://schema.org/'], /Fetch that context/],
    [{ '@import': 'https://schema.org/' }, /Fetch that context/],
    [{ a: 'b:x', b: 'a:x' }, /by itself/],
    [{ a: 'relative' }, /no absolute IRI/],
    [{ a: 1 }, /cannot define "a"/],
    [{ a: { '@id': 'urn:a', '@container': 'list' } }, /@container/],
    [{ '@vocab': '#' }, /needs baseIri/],
    [{ a: () => 1 }, /plain JSON/],
  ])('refuses the context %j', (context, message) => {
    expect(() => createSerializer({ format: 'jsonld', context })).toThrow(refusal(message));
  });
});

it.each([[new Map([['a', 'urn:']])], [[['a', 'urn:']]]])(
  'refuses %o as prefixes, rather than ignore it',
  (prefixes) => {
    expect(() => createSerializer({ format: 'turtle', prefixes })).toThrow(refusal(/plain object/));
  },
);

describe('what a format cannot say', () => {
  const CASES = [
    ['turtle', quad(s, p, o, g), /named graph.*TriG/],
    ['ntriples', quad(s, p, o, g), /named graph.*TriG/],
    ['rdfxml', quad(s, p, o, g), /named graph.*TriG/],
    ['rdfxml', quad(s, ex('1'), o), /XML name.*Turtle/],
    ['rdfxml', quad(s, rdf('li'), o), /its syntax.*Turtle/],
    ['rdfxml', quad(s, rdf('annotation'), o), /its syntax.*Turtle/],
    ['rdfxml', quad(s, p, quad(s, ex('p/'), o)), /XML name.*Turtle/],
    ['jsonld', quad(s, p, quad(s, p, o)), /triple term.*TriG/],
  ];

  it.each(CASES)(
    'is refused in %s with the way out, by dump before the first byte (%#)',
    async (format, bad, message) => {
      expect(() => stringify([bad], { format })).toThrow(refusal(message));
      const store = await openTestStore();
      await store.insertAll(numbered(1500));
      await store.insert(ex('last'), bad.predicate, bad.object, bad.graph);
      await expect(store.dump({ format }).getReader().read()).rejects.toEqual(refusal(message));
    },
  );

  it('does not keep other graphs from being dumped', async () => {
    const store = await openTestStore();
    await store.insertAll([quad(s, ex('1'), quad(s, p, o)), quad(s, p, o, g)]);
    for (const format of ['jsonld', 'rdfxml']) {
      expect(await read(await store.dumpToString({ format, graph: g }), format)).toHaveLength(1);
      expect(await errorCodeOf(store.dumpToString({ format, graph: any }))).toBe('INVALID_ARGUMENT');
    }
  });

  it('includes control characters in XML, and names outside ASCII with ascii', () => {
    expect(() => stringify([quad(s, p, literal('\x01'))], { format: 'rdfxml' })).toThrow(
      refusal(/U\+0001.*Turtle/),
    );
    expect(() => stringify([quad(s, ex('é'), o)], { format: 'rdfxml', ascii: true })).toThrow(
      refusal(/option ascii/),
    );
  });
});

describe('dump', () => {
  it('uses the prefixes met while loading, unless it is given others', async () => {
    const store = await openTestStore();
    await store.load('@prefix e: <http://e/>. e:s e:p [ e:p "é" ].');
    expect(await store.dumpToString({ format: 'turtle', pretty: true, ascii: true })).toBe(
      '@prefix e: <http://e/> .\n\ne:s e:p [ e:p "\\u00E9" ] .\n',
    );
    expect(await store.dumpToString({ format: 'turtle', prefixes: {} })).not.toContain('@prefix');
    const contextOf = async (options) =>
      JSON.parse(await store.dumpToString({ format: 'jsonld', ...options }))['@context'];
    expect(await contextOf()).toEqual({ e: 'http://e/' });
    expect(await contextOf({ context: { p: p.value } })).toEqual({ p: p.value });
  });
});

function collector() {
  const chunks = [];
  const log = [];
  const stream = new WritableStream({
    write: (bytes) => void chunks.push(bytes),
    close: () => void log.push('closed'),
    abort: (reason) => void log.push(reason),
  });
  return { stream, log, text: () => Buffer.concat(chunks).toString() };
}

describe('a serializer with a target', () => {
  const turtle = createSerializer({ format: 'turtle', prefixes });
  const failure = new Error('of the app');
  const nextTask = () => new Promise((resolve) => setTimeout(resolve));

  function endless() {
    const source = {
      taken: 0,
      isClosed: false,
      *[Symbol.iterator]() {
        try {
          for (;;) yield quad(s, p, literal(`${source.taken++}`));
        } finally {
          source.isClosed = true;
        }
      },
    };
    return source;
  }

  it('keeps its own state across writes, and closes and frees the target at the end', async () => {
    const targets = [collector(), collector()];
    const [first, second] = targets.map(({ stream }) => turtle.to(stream));
    await first.write([quad(s, p, o)]);
    await second.write([quad(s, p, s)]);
    await first.write([quad(s, p, g)]);
    expect(await errorCodeOf(() => turtle.to(targets[0].stream))).toBe('INVALID_ARGUMENT');
    await Promise.all([first.finish(), first.finish(), second.finish()]);
    expect(targets.map(({ text }) => text().split('\n')[2])).toEqual([':s :p :o, :g .', ':s :p :s .']);
    expect([first.state, targets[0].log, targets[0].stream.locked]).toEqual(['finished', ['closed'], false]);
    expect(await errorCodeOf(first.write([]))).toBe('CLOSED');
  });

  it('stays open after a failure of the source or a bad quad, with the quads before it', async () => {
    const target = collector();
    const output = turtle.to(target.stream);
    async function* failing() {
      yield quad(s, p, ex('a'));
      throw failure;
    }
    await expect(output.write(failing())).rejects.toBe(failure);
    expect(await errorCodeOf(output.write([quad(s, p, ex('b')), quad(o, p, o, g), quad(s, p, o)]))).toBe(
      'INVALID_ARGUMENT',
    );
    expect(await errorCodeOf(output.write(quad(s, p, o)))).toBe('INVALID_ARGUMENT');
    expect(output.state).toBe('open');
    await output.write([quad(s, p, ex('c'))]);
    await output.finish();
    expect(target.text()).toContain('\n:s :p :a, :b, :c .\n');
    await expect(turtle.stringify(failing())).rejects.toBe(failure);
  });

  it('reads no further than a slow target allows, and ends with its failure', async () => {
    const stalled = gate();
    const source = endless();
    const output = turtle.to(
      new WritableStream({ write: () => stalled.passed.then(() => Promise.reject(failure)) }),
    );
    const written = output.write(source);
    await nextTask();
    expect(source.taken).toBe(1024);
    stalled.open();
    await expect(written).rejects.toBe(failure);
    await expect(output.write([])).rejects.toBe(failure);
    await expect(output.finish()).rejects.toBe(failure);
    await nextTask();
    expect([output.state, source.taken, source.isClosed]).toEqual(['target-failed', 1024, true]);
  });

  it('reports a target that fails to close, or fails while the source is silent', async () => {
    const closing = turtle.to(new WritableStream({ close: () => Promise.reject(failure) }));
    await expect(closing.finish()).rejects.toBe(failure);
    let controller;
    const waiting = turtle.to(new WritableStream({ start: (given) => void (controller = given) }));
    const written = waiting.write(new ReadableStream());
    await nextTask();
    controller.error(failure);
    await expect(written).rejects.toBe(failure);
    expect([closing.state, waiting.state]).toEqual(['target-failed', 'target-failed']);
  });

  it('aborts the target and the pending calls', async () => {
    const target = collector();
    const output = turtle.to(target.stream);
    const written = errorCodeOf(output.write(new ReadableStream()));
    await output.abort('enough');
    expect([await written, output.state, target.log]).toEqual(['ABORTED', 'aborted', ['enough']]);
  });
});
