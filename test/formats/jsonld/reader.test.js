import fc from 'fast-check';
import oxigraph from 'oxigraph';
import { isomorphic } from 'rdf-isomorphic';
import { describe, expect, it, vi } from 'vitest';
import { JsonParser } from '../../../src/formats/jsonld/json-parser.js';
import { toPlain } from '../../../src/formats/jsonld/json.js';
import { ex, openTestStore } from '../../open-test-store.js';
import { cut, parsed, read } from '../documents.js';

const VOCAB = { '@vocab': 'http://e/' };
const baseIri = 'http://e/dir/doc';
const withContext = (context, body) => JSON.stringify({ '@context': [VOCAB, context], ...body });
const objectsOf = async (json, options) =>
  (await read(`{"@context":{"@vocab":"urn:"},"@id":"urn:s","p":${json}}`, options)).map((row) => row[2]);

it.each([
  ['native values', {}, { p: [1, -2.5, 1e21, true, 'x', { '@value': 5, '@type': 'Count' }] }],
  ['relative IRIs', { p: { '@type': '@id' } }, { '@id': '../s', '@type': 'T', p: ['#a', '', '_:b'] }],
  ['lists', { p: { '@container': '@list' } }, { p: [1, [2, []], { q: 3 }] }],
  ['reverse properties', { r: { '@reverse': 'p' } }, { r: { '@id': 'a' }, '@reverse': { q: { p: 1 } } }],
  ['language maps', { p: { '@container': '@language' } }, { p: { EN: 'a', de: ['b'], '@none': 'c' } }],
  ['type maps', { p: { '@container': '@type' } }, { p: { A: { q: 1 }, B: 'b' } }],
  ['graph containers', { p: { '@container': '@graph' } }, { p: { '@id': 'a', q: 1 } }],
  ['scoped contexts', { T: { '@context': { p: 'urn:p' } } }, { '@type': 'T', p: { p: 1 } }],
  ['nested and included nodes', { n: '@nest' }, { n: { p: 1 }, '@included': [{ q: 2 }] }],
  ['JSON literals', { p: { '@type': '@json' } }, { p: { b: [1.0, null], a: 'é' } }],
  ['the default graph', {}, { '@graph': [{ p: 1 }, { '@graph': [{ p: 2 }] }, { '@id': 'lone' }] }],
  ['an aliased graph', { g: '@graph' }, { g: [{ p: 1 }] }],
  ['a graph that is named last', {}, { '@graph': [{ p: 1 }], '@id': 'g' }],
  ['a graph with properties', {}, { '@graph': [{ '@id': '_:a', p: 1 }], q: { '@id': '_:a' } }],
  [
    "a graph under its type's context",
    { T: { '@context': { '@propagate': true, p: 'urn:p' } } },
    { '@type': 'T', '@graph': [{ p: 1 }] },
  ],
  ['a key that maps to null', { note: null }, { note: 'x', p: 1 }],
])('reads %s as Oxigraph does', async (_, context, body) => {
  const text = withContext(context, body);
  const theirs = oxigraph.parse(text, { format: 'application/ld+json', base_iri: baseIri });
  expect(theirs.length).toBeGreaterThan(0);
  expect(isomorphic(await parsed(text, { baseIri }), theirs)).toBe(true);
});

it('keeps the digits of a long integer, and the lexical form of a typed string', async () => {
  const double = '{"@value":"1.50","@type":"http://www.w3.org/2001/XMLSchema#double"}';
  expect(await objectsOf(`[9007199254740993,{"@value":-12345678901234567891},${double}]`)).toEqual([
    '#integer 9007199254740993',
    '#integer -12345678901234567891',
    '#double 1.50',
  ]);
});

it('keeps a default direction under a further context', async () => {
  const text = withContext({ '@language': 'ar', '@direction': 'rtl' }, { p: { '@context': {}, q: 'x' } });
  expect((await read(text))[0][2]).toBe('@ar--rtl x');
});

it('applies a context that comes last, and keeps odd labels apart', async () => {
  const text = '{"@graph":[{"@id":"_:a b","p":[{"@id":"_:a b"},{"@id":"_:a c"}]}],"@context":{"p":"urn:p"}}';
  const [first, second] = await read(text);
  expect([first[2] === first[0], second[2] === first[0]]).toEqual([true, false]);
});

it.each([
  ['{"@id":"urn:s","urn:p":1,"name":2}', /key "name"/, 1],
  ['{"@id":"urn:s","urn:p":1,"urn:p":2}', /repeated/, 1],
  ['{"@id":"urn:s","_:p":1}', /blank node/, 0],
  ['[{"@value":1},2]', /outside any property/, 0],
])('refuses to lose part of %s unless it is told to', async (text, message, count) => {
  await expect(read(text)).rejects.toThrow(message);
  expect(await read(text, { lossy: true })).toHaveLength(count);
});

it.each([
  ['[{},\n{"@id":"s","urn:p":1}]', /"s" is relative.*baseIri/],
  ['[{},\n{"@type":"T"}]', /"T" is relative/],
  ['[{},\n{"urn:p":{"@id":"urn:a b"}}]', /percent-encoded/],
  ['[{},\n{"urn:p":{"@value":"x","@language":"en_US"}}]', /language tag/],
  ['[{},\n{"@id":5}]', /invalid @id/],
  ['{"urn:p":\n"\\ud800"}', /lone surrogate/],
  ['{"urn:p":\r\n[1,]}', /malformed/],
  ['{"urn:p":\r[1', /cut off/],
])('names the fault and the line in %j', async (text, message) => {
  const failure = { code: 'SYNTAX', line: 2, message: expect.stringMatching(message) };
  await expect(read(text)).rejects.toMatchObject(failure);
});

it('reports a .json file that starts with something else as malformed JSON', async () => {
  await expect(read('// data\n{}', { fileName: 'a.json' })).rejects.toThrow(/JSON is malformed/);
});

it('reads nesting up to the limit', async () => {
  const nested = (depth) => `${'{"urn:p":'.repeat(depth)}1${'}'.repeat(depth)}`;
  expect(await read(nested(200))).toHaveLength(200);
  await expect(read(nested(201))).rejects.toMatchObject({ code: 'LIMIT' });
});

it('takes and refuses the JSON that JSON.parse does, however it is cut', () => {
  const outcomeOf = (work) => {
    try {
      return JSON.stringify(work());
    } catch (error) {
      return error instanceof SyntaxError || error.code === 'SYNTAX' ? 'refused' : error;
    }
  };
  const tokens = fc.constantFrom(...'{}[],:" \\\n1-.en', '"a"', '"\\""', '"\\\\"', 'null', '"__proto__":');
  const texts = fc.oneof(
    fc.json({ maxDepth: 3 }),
    fc.array(tokens).map((list) => list.join('')),
  );
  fc.assert(
    fc.property(texts, fc.integer({ min: 1, max: 5 }), (text, size) => {
      const ours = outcomeOf(() => {
        const parser = new JsonParser(() => {});
        for (const slice of cut(text, [size])) parser.write(slice);
        parser.end();
        return toPlain(parser.value);
      });
      expect(ours).toBe(outcomeOf(() => JSON.parse(text)));
    }),
    { seed: 4, numRuns: 1500 },
  );
});

describe('a remote context', () => {
  const ADDRESS = 'https://vocab.example/';
  const documentOf = (name) => JSON.stringify({ '@context': ADDRESS, '@id': 'http://e/s', name });
  const json = (iri) => Response.json({ '@context': { name: iri } });

  it('is named when it cannot be had', async () => {
    for (const fetch of [
      undefined,
      async () => new Response('', { status: 404 }),
      async () => new Response('<p>'),
    ]) {
      const store = await openTestStore({ fetch });
      const failure = { code: 'NETWORK', message: expect.stringContaining(`context ${ADDRESS}`) };
      await expect(store.load(documentOf('a'))).rejects.toMatchObject(failure);
    }
  });

  it('comes from the contexts option before fetch', async () => {
    const fetch = vi.fn();
    const store = await openTestStore({ fetch });
    await store.load(documentOf('a'), { contexts: { [ADDRESS]: { '@context': VOCAB } } });
    expect(await store.contains(ex('s'), ex('name'), 'a')).toBe(true);
    expect(fetch).not.toHaveBeenCalled();
  });

  it('is fetched once by a connection, and kept for when there is no network', async () => {
    const fetch = vi.fn(async () => json('http://e/old'));
    const online = await openTestStore({ fetch });
    await online.load(documentOf('a'));
    await online.load(documentOf('b'));
    expect(fetch).toHaveBeenCalledOnce();
    const { name } = online;
    await (await openTestStore({ name })).load(documentOf('c'));
    await (
      await openTestStore({ name, fetch: () => Promise.reject(new Error('offline')) })
    ).load(documentOf('d'));
    const later = await openTestStore({ name, fetch: async () => json('http://e/new') });
    await later.load(documentOf('e'));
    expect([await later.count(null, ex('old')), await later.count(null, ex('new'))]).toEqual([4, 1]);
  });

  it('is found through an alternate link, for LOAD and for parse', async () => {
    const link =
      '</feed>; rel=alternate; type="text/xml", </c.jsonld>; rel="alternate"; type="application/ld+json"';
    const answers = {
      [ADDRESS]: () => new Response('<html>', { headers: { 'content-type': 'text/html', link } }),
      [`${ADDRESS}c.jsonld`]: () => json('http://e/name'),
      'http://e/doc': () => new Response(documentOf('a')),
    };
    const fetch = async (url) => answers[url]();
    const store = await openTestStore({ fetch });
    await store.update('LOAD <http://e/doc>');
    expect(await store.contains(ex('s'), ex('name'), 'a')).toBe(true);
    expect(await parsed(documentOf('a'), { fetch })).toEqual(await store.quadsMatching().toArray());
  });

  it('may be named by the Link header of plain JSON', async () => {
    const headers = { link: `<${ADDRESS}>; rel="http://www.w3.org/ns/json-ld#context"` };
    const [quad] = await parsed(Response.json({ name: 'a' }, { headers }), {
      contexts: { [ADDRESS]: VOCAB },
    });
    expect(quad.predicate).toEqual(ex('name'));
  });

  it('may not include itself', async () => {
    const contexts = { [ADDRESS]: { '@context': ADDRESS } };
    await expect(parsed(documentOf('a'), { contexts })).rejects.toMatchObject({ code: 'SYNTAX' });
  });
});
