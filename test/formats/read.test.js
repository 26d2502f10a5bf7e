import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readQuads } from '../../src/formats/input/read.js';
import { SLICE_LENGTH } from '../../src/formats/input/text-slices.js';
import { QuadBatcher, POSITIONS } from '../../src/terms/batch.js';
import { decodeTerm } from '../../src/terms/objects/decode.js';
import { encodeTerm } from '../../src/terms/objects/encode.js';
import { openTestStore } from '../open-test-store.js';
import { quadLists } from '../terms/random-terms.js';
import { cut, read, rowOf, SERVICES, write } from './documents.js';

const bytesOf = (text) => new TextEncoder().encode(text);
const TRIPLE = '<urn:s> <urn:p> "é" .\n';

describe.each(['nquads', 'trig'])('%s', (format) => {
  const documents = quadLists({ graphs: true }).map((quads) => {
    const rows = quads.map(rowOf);
    return { rows, text: write(rows, { format, prefixes: { e: 'http://e/' } }) };
  });

  it('gives the same quads however it is cut, declared or detected', async () => {
    const sizeLists = fc.array(fc.integer({ min: 1, max: 20 }), { minLength: 1 });
    await fc.assert(
      fc.asyncProperty(documents, sizeLists, fc.boolean(), async ({ rows, text }, sizes, isDeclared) => {
        const whole = `\uFEFF${text.replaceAll('\n', '\r\n')}`;
        const options = isDeclared ? { format } : {};
        expect(await read(cut(whole, sizes), options)).toEqual(rows);
        expect(await read(cut(bytesOf(whole), sizes), options)).toEqual(rows);
      }),
      { seed: 2, numRuns: 60 },
    );
  });

  it('gives valid terms or a SYNTAX error after a typing mistake', async () => {
    const slips = fc.constantFrom('', ...' \n"<>()[]{}.;,:@^_\\#~|', '<<', '\\u0020');
    await fc.assert(
      fc.asyncProperty(documents, fc.nat(), slips, async ({ text }, place, slip) => {
        const characters = [...text];
        const damaged = characters.toSpliced(place % (characters.length + 1), 1, slip).join('');
        const outcome = await read(damaged, { format }).catch((error) => error);
        if (Array.isArray(outcome)) {
          const checked = outcome.map((row) =>
            row.map((code, at) => encodeTerm(decodeTerm(code), POSITIONS[at])),
          );
          expect(checked).toEqual(outcome);
        } else {
          expect(outcome).toMatchObject({ code: 'SYNTAX', line: expect.any(Number) });
        }
      }),
      { seed: 3, numRuns: 300 },
    );
  });

  it('reads a literal that is longer than a slice', async () => {
    const value = '😀'.repeat(SLICE_LENGTH);
    const text = `<urn:s> <urn:p> "${value}" .`;
    for (const input of [text, bytesOf(text)])
      expect((await read(input, { format }))[0][2] === `"${value}`).toBe(true);
  });

  it('sends only the default graph to the graph option', async () => {
    const rows = ['', '<urn:g'].map((graph) => ['<urn:s', '<urn:p', '"x', graph]);
    const found = await read(write(rows, { format }), { format, graph: '<urn:target' });
    expect(found.map((row) => row[3])).toEqual(['<urn:target', '<urn:g']);
  });

  it('gives fresh blank nodes, whose labels do not grow when they are read again', async () => {
    const options = { format, blankNodes: 'fresh' };
    const [first] = await read('_:a <urn:p> _:a .\n', options);
    const [second] = await read(write([first], { format }), options);
    expect([first[2], second[2]]).toEqual([first[0], second[0]]);
    expect(new Set(['_a', first[0], second[0]]).size).toBe(3);
    expect(second[0]).toHaveLength(first[0].length);
  });
});

describe('a document of unknown format', () => {
  it('may turn from plain triples to Turtle, with the same blank nodes', async () => {
    const rows = await read('_:a <urn:p> "1" .\n_:a <urn:p> "2",\n """3""" .', { blankNodes: 'fresh' });
    expect(rows.map((row) => row[2])).toEqual(['"1', '"2', '"3']);
    expect(new Set(rows.map((row) => row[0])).size).toBe(1);
  });

  it('has its lines counted across the turn', async () => {
    const text = `${TRIPLE}${TRIPLE}PREFIX : <urn:>\n:s :p x:o .`;
    await expect(read(cut(text, [5]))).rejects.toMatchObject({ code: 'SYNTAX', line: 4 });
  });

  it.each([
    ['<!DOCTYPE html>\n<html>', /HTML/],
    ['<?xml version="1.0"?><!DOCTYPE html><html xmlns="http://www.w3.org/1999/xhtml"/>', /HTML page/],
    ['<html><body>Not found', /HTML page/],
    ['<?xml version="1.0"?><feed xmlns="urn:atom:"><id>1</id><title a="b"/></feed>', /may not be RDF\/XML/],
    ['<Ontology xmlns="http://www.w3.org/2002/07/owl#" ontologyIRI="urn:o"/>', /OWL\/XML/],
    ['Prefix(:=<urn:>)', /functional/],
    ['{ "name": "left-pad" }', /key "name".*JSON-LD/],
  ])('is named for what it is: %j', async (text, kind) => {
    await expect(read(text)).rejects.toThrow(kind);
  });

  it('may be empty', async () => {
    for (const input of [[], '', '# nothing']) expect(await read(input)).toEqual([]);
  });
});

it.each([
  { format: '.TTL' },
  { contentType: 'text/turtle; charset=utf-8', fileName: 'a.nq' },
  { contentType: 'text/plain', fileName: '/a.ttl?v=2' },
])('takes the format from %j', async (options) => {
  await expect(read('<urn:g> { }', options)).rejects.toThrow(/Turtle has no graphs/);
});

it.each([{ format: 'csv' }, { baseIri: 'relative' }])('refuses %j', async (options) => {
  await expect(read(TRIPLE, options)).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
});

it('reads the bytes of any view, and refuses a chunk that is neither text nor bytes', async () => {
  const { buffer } = bytesOf(`  ${TRIPLE} `);
  for (const view of [new DataView(buffer, 2), new Uint16Array(buffer, 2)]) {
    expect(await read([view])).toEqual([['<urn:s', '<urn:p', '"é', '']]);
  }
  await expect(read([7])).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
});

it.each([
  ['Latin-1', [bytesOf(TRIPLE), Buffer.from(TRIPLE + TRIPLE, 'latin1')]],
  ['a character that is cut off', bytesOf(`${TRIPLE}# é`).slice(0, -1)],
  ['a lone surrogate', `${TRIPLE}# \ud800\n`],
])('reports %s with its line', async (_, input) => {
  await expect(read(input)).rejects.toMatchObject({ code: 'SYNTAX', line: 2 });
});

it("passes on its source's error unchanged", async () => {
  const failure = new Error('from the source');
  const source = new ReadableStream({ pull: (controller) => controller.error(failure) });
  await expect(readQuads(source, new QuadBatcher(), {}, SERVICES).next()).rejects.toBe(failure);
});

it.each(['<<( :s :p :o )>>', '<< :s :p :o >>'])('keeps a list that holds %s in its graph', async (item) => {
  const store = await openTestStore();
  await store.load(`PREFIX : <http://e/> :g { # first\n :s :p ( 1 ${item} ) } :a :b 1 . { :a :b 2 }`, {
    format: 'trig',
  });
  expect((await store.triplesMatching().toArray()).map(({ subject }) => subject.value)).toEqual(
    Array(2).fill('http://e/a'),
  );
  expect(await store.count()).toBeGreaterThanOrEqual(7);
});
