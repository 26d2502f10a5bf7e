import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import type * as RDF from '@rdfjs/types';
import {
  blankNode,
  type DumpOptions,
  type Input,
  literal,
  type LoadOptions,
  type LoadProgress,
  quad,
} from 'sixfold';
import {
  createSerializer,
  parse,
  type ParseOptions,
  type ResultsFormat,
  type SerializableResults,
  type SerializableRows,
  type Serializer,
  serializeResults,
  type SerializeResultsOptions,
  type SerializerOptions,
  type StreamSerializer,
} from 'sixfold/formats';
import {
  collect,
  ex,
  fails,
  type Fits,
  has,
  type Holds,
  is,
  isNumber,
  isString,
  PREFIX,
  type Same,
  storeWith,
  textOf,
} from '../support/check.js';

export type Types = Holds<
  [
    Same<ReturnType<typeof parse>, AsyncGenerator<RDF.Quad, void>>,
    Fits<LoadOptions, ParseOptions>,
    Fits<SerializerOptions, DumpOptions>,
  ]
>;

const LINE = '<http://e/a> <http://e/p> "é" .\n';
const SHOWN = '(:a :p "é")';
const QUADS = [quad(ex('a'), ex('p'), literal('é'))];
const JSON_LD = '{ "@id": "http://e/a", "http://e/p": "é" }';
const RDF_XML = `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://e/">
  <rdf:Description rdf:about="http://e/a"><p>é</p></rdf:Description></rdf:RDF>`;
const FORMATS: [document: string, ...names: string[]][] = [
  [`${PREFIX}:a :p "é".`, 'turtle', 'text/turtle', '.ttl'],
  [`${PREFIX}{ :a :p "é" }`, 'trig', 'application/trig', '.trig'],
  [LINE, 'ntriples', 'application/n-triples', '.nt'],
  [LINE, 'nquads', 'application/n-quads', '.nq'],
  [JSON_LD, 'jsonld', 'application/ld+json', '.jsonld', '.json'],
  [RDF_XML, 'rdfxml', 'application/rdf+xml', '.rdf', '.rdfs', '.owl', '.xml'],
];

async function* later<T>(...items: T[]) {
  yield* items;
}

/** `load` and `parse` read a document in the same way. */
async function reads(input: () => Input, options: LoadOptions | undefined, ...expected: string[]) {
  await using store = await storeWith();
  isNumber(await store.load(input(), options), expected.length);
  await has(store.quadsMatching(), ...expected);
  await has(parse(input(), options), ...expected);
}

test('each format is read and written under each of its names', async () => {
  await using store = await storeWith(LINE);
  for (const [document, ...names] of FORMATS) {
    await reads(() => document, undefined, SHOWN);
    for (const format of names) {
      await reads(() => document, { format }, SHOWN);
      const written: string[] = [
        await store.dumpToString({ format }),
        await textOf(store.dump({ format })),
        createSerializer({ format }).stringify(QUADS),
      ];
      for (const text of written) await has(parse(text, { format: names[0] }), SHOWN);
    }
  }
});

test('each kind of input is read', async () => {
  const bytes = () => new TextEncoder().encode(LINE);
  const inputs: (() => Input)[] = [
    bytes,
    () => bytes().buffer,
    () => new DataView(bytes().buffer),
    () => gzipSync(LINE),
    () => new Blob([LINE]),
    () => new File([LINE], 'data.nt'),
    () => new Response(LINE),
    () => new Blob([LINE]).stream(),
    () => new Blob([LINE]).stream().pipeThrough(new TextDecoderStream()),
    () => later(LINE.slice(0, 5), LINE.slice(5)),
    () => later(bytes()),
  ];
  for (const input of inputs) await reads(input, undefined, SHOWN);
});

test('the options of reading apply', async () => {
  await reads(() => '<a> <p> "é".', { baseIri: 'http://e/' }, SHOWN);
  await reads(() => LINE, { graph: ex('g') }, '(:a :p "é" :g)');
  await reads(() => Buffer.from(LINE, 'latin1'), { encoding: 'windows-1252' }, SHOWN);

  const blank = '_:b <http://e/p> "é".';
  await reads(() => blank, { blankNodes: 'keep' }, '(_:b :p "é")');
  await using store = await storeWith(blank);
  isNumber(await store.load(blank, { blankNodes: 'fresh' }), 1);
  isNumber(await store.load(blank), 1);

  const loose = '<http://e/100%> <http://e/p> "é".';
  await reads(() => loose, { strict: false }, '(:100% :p "é")');
  await fails('SYNTAX', () => store.load(loose, { strict: true }));
  const unknownKey = JSON_LD.replace('{', '{ "unknown": 1,');
  await reads(() => unknownKey, { lossy: true }, SHOWN);
  await fails('SYNTAX', () => store.load(unknownKey));
  await fails('ABORTED', () => store.load(LINE, { signal: AbortSignal.abort() }));

  const reports: LoadProgress[] = [];
  const blob = new Blob([LINE]);
  await store.load(blob, { onProgress: (progress) => reports.push(progress) });
  isNumber(reports.at(-1)!.bytes, blob.size);
  is<number | undefined>()(reports.at(-1)!.totalBytes, blob.size);
  isNumber(reports.at(-1)!.quads, 1);
});

test('JSON-LD contexts are given or fetched', async () => {
  const url = 'https://contexts.example/v1';
  const context = { '@context': { '@vocab': 'http://e/' } };
  const document = JSON.stringify({ '@context': url, '@id': 'http://e/a', p: 'é' });
  await reads(() => document, { contexts: { [url]: context } }, SHOWN);
  await reads(() => document, { contexts: { [url]: JSON.stringify(context) } }, SHOWN);
  const options: ParseOptions = {
    fetch: async (address) => (address === url ? Response.json(context) : Response.error()),
  };
  await has(parse(document, options), SHOWN);
  await fails('NETWORK', () => collect(parse(document)));
});

test('the options of writing apply', async () => {
  await using store = await storeWith(`${LINE} :g { :b :p "x" }`);
  const graph = store.graph().name;
  const cases: [SerializerOptions, RegExp][] = [
    [{ format: 'turtle', prefixes: { e: 'http://e/' } }, /e:a\s+e:p/],
    [{ format: 'turtle', prefixes: {}, baseIri: 'http://e/' }, /<a>\s+<p>/],
    [{ format: 'ntriples', ascii: true }, /"\\u00E9"/i],
    [{ format: 'jsonld', context: { name: 'http://e/p' } }, /"name":\s*"é"/],
  ];
  for (const [options, pattern] of cases) {
    assert.match(await store.dumpToString({ ...options, graph }), pattern);
    assert.match(createSerializer(options).stringify(QUADS), pattern);
  }
  const home = blankNode();
  const nested = [quad(ex('a'), ex('home'), home), quad(home, ex('city'), literal('Rome'))];
  assert.match(
    createSerializer({ format: 'turtle', pretty: true }).stringify(nested),
    /\[\s*<http:\/\/e\/city> "Rome"\s*\]/,
  );
  const named: DumpOptions = { format: 'trig', graph: ex('g'), pretty: true };
  assert.match(await store.dumpToString(named), /:b\s+:p/);
  await has(parse(store.dump(named)), '(:b :p "x" :g)');
  await fails('INVALID_ARGUMENT', () => store.dumpToString({ format: 'turtle' }));
  await fails('ABORTED', () => store.dumpToString({ format: 'trig', signal: AbortSignal.abort() }));
});

test('a serializer writes to a string or a stream', async () => {
  const serializer: Serializer = createSerializer({ format: 'nquads' });
  isString(serializer.stringify(QUADS), LINE);
  const promised: Promise<string> = serializer.stringify(later(...QUADS));
  isString(await promised, LINE);
  isString(await serializer.stringify(QUADS as Iterable<RDF.Quad> | AsyncIterable<RDF.Quad>), LINE);

  const { readable, writable } = new TransformStream<Uint8Array<ArrayBuffer>, Uint8Array<ArrayBuffer>>();
  const text = textOf(readable);
  const output: StreamSerializer = serializer.to(writable);
  await output.write(QUADS);
  await output.write(later(...QUADS));
  const states = [output.state];
  await output.finish();
  isString(await text, LINE + LINE);
  await fails('CLOSED', () => output.write(QUADS));

  const reasons: unknown[] = [];
  const aborted = serializer.to(new WritableStream({ abort: (reason) => void reasons.push(reason) }));
  await aborted.abort('enough');
  assert.deepEqual(reasons, ['enough']);

  const failure = new Error('The disk is full.');
  const failed = serializer.to(new WritableStream({ write: () => Promise.reject(failure) }));
  await assert.rejects(
    failed.write(QUADS).then(() => failed.finish()),
    (error) => error === failure,
  );
  states.push(output.state, aborted.state, failed.state);
  assert.deepEqual(states, ['open', 'finished', 'aborted', 'target-failed'] satisfies typeof states);
});

test('SPARQL results are written in each format', async () => {
  await using store = await storeWith(':a :p "=1+1".');
  const query = 'SELECT ?o { ?s ?p ?o }';
  const patterns: [ResultsFormat, RegExp][] = [
    ['json', /"value":\s*"=1\+1"/],
    ['xml', /<literal>=1\+1<\/literal>/],
    ['csv', /^o\r\n=1\+1\r\n$/],
    ['tsv', /^\?o\n"=1\+1"\n$/],
  ];
  const own: SerializableRows = {
    variables: async () => ['o'],
    batches: () => later([{ o: literal('=1+1') }]),
  };
  for (const [format, pattern] of patterns) {
    const sources: (SerializableResults | Promise<SerializableResults>)[] = [
      store.select(query),
      store.query(query),
      own,
      { form: 'select', rows: own },
    ];
    for (const source of sources) assert.match(await textOf(serializeResults(source, format)), pattern);
  }
  const options: SerializeResultsOptions = { escapeFormulas: true };
  isString(await textOf(serializeResults(own, 'csv', options)), "o\r\n'=1+1\r\n");
  assert.equal(JSON.parse(await textOf(serializeResults(store.ask('ASK {}'), 'json'))).boolean, true);
  assert.equal(
    JSON.parse(await textOf(serializeResults({ form: 'ask', answer: false }, 'json'))).boolean,
    false,
  );
  await fails('INVALID_ARGUMENT', () => textOf(serializeResults({ form: 'construct' }, 'json')));
});
