/** JSON-LD as web pages and catalogues have it. */
import { expect, it } from 'vitest';
import { times } from '../../open-test-store.js';
import { parsed, read, readSkipping } from '../documents.js';

const VOCAB = { '@vocab': 'urn:' };
const node = (body, context) =>
  JSON.stringify({ '@context': { ...VOCAB, ...context }, '@id': 'urn:s', ...body }, null, 1);
const objectsOf = (rows) => rows.map((row) => row[2]);

it.each([
  ['a URL template', { link: 'https://shop.example/?q={term}' }, { link: { '@type': '@id' } }],
  ['a locale for a language', { name: { '@value': 'x', '@language': 'en_US' } }],
  ['a default language of that kind', { name: 'x' }, { '@language': 'en_US' }],
  ['a relative IRI without a base', { link: { '@id': 'a' } }],
  ['an invalid property', { 'a b': 'x' }],
  ['an invalid type', { '@type': 'A B' }],
  ['a list under an invalid property', { 'a b': { '@list': [1, 2] } }],
])('leaves out %s only if it is told to', async (_, body, context) => {
  const text = node({ ...body, kept: 1 }, context);
  await expect(read(text)).rejects.toThrow(/Pass lossy: true/);
  expect(objectsOf(await read(text, { lossy: true }))).toEqual(['#integer 1']);
  const { rows, reports } = await readSkipping(text);
  expect([objectsOf(rows), reports.length]).toEqual([['#integer 1'], 1]);
});

it('keeps the nodes inside one whose IRI is left out', async () => {
  const text = node({ '@id': 'urn:a b', p: { '@id': 'urn:inner', q: 1 } });
  expect(await read(text, { lossy: true })).toEqual([['<urn:inner', '<urn:q', '#integer 1', '']]);
});

it('leaves out an IRI that only RFC 3987 forbids if it is both strict and lossy', async () => {
  const text = node({ 'a##b': 1 });
  expect(await read(text, { lossy: true })).toHaveLength(1);
  expect(await read(text, { lossy: true, strict: true })).toEqual([]);
});

it.each(['inline', 'remote'])('names an %s null base, and two ways round it that work', async (kind) => {
  const url = 'https://w3id.example/crate/1.0/context';
  const context = { ...VOCAB, '@base': null };
  const crate = (...more) =>
    JSON.stringify({ '@context': [kind === 'remote' ? url : context, ...more], '@id': 'f.txt', name: 'x' });
  const options = (remote) => ({
    baseIri: 'http://e/crate/',
    contexts: new Map([[url, JSON.stringify(remote)]]),
  });
  await expect(read(crate(), options(context))).rejects.toThrow(/"@base" to null.*To load the file whole/);
  const rows = [['<http://e/crate/f.txt', '<urn:name', '"x', '']];
  expect(await read(crate({ '@base': 'http://e/crate/' }), options(context))).toEqual(rows);
  if (kind === 'remote') expect(await read(crate(), options(VOCAB))).toEqual(rows);
});

it('applies the scoped context of an alias of @nest', async () => {
  const text = node(
    { inner: { p: 1 }, q: 2 },
    { inner: { '@id': '@nest', '@context': { '@vocab': 'urn:inner:' } } },
  );
  expect((await read(text)).map((row) => row[1]).sort()).toEqual(['<urn:inner:p', '<urn:q']);
});

it.each([
  ['an unknown key', { 'urn:last': { unknown: 1 } }, '"unknown"'],
  ['an item of an array', { 'urn:last': { '@type': ['urn:a', 'urn:b c', 'urn:d'] } }, '"urn:b c"'],
  ['a term of a context', { 'urn:last': { '@context': { a: 'urn:a', b: 7 } } }, '"b"'],
])('gives the very line of %s deep in a document', async (_, last, written) => {
  const text = JSON.stringify(
    { ...Object.fromEntries(times(480, (n) => [`urn:p${n}`, n])), ...last },
    null,
    1,
  );
  const line = text.split('\n').findIndex((each) => each.includes(written)) + 1;
  expect(line).toBeGreaterThan(480);
  await expect(read(text)).rejects.toMatchObject({ code: 'SYNTAX', line });
});

it.each([
  ['a null language', { '@value': 'x', '@language': null }, '"x'],
  ['a datatype in an array', { '@value': 'x', '@type': ['T'] }, '^urn:T x'],
  ['a null container', { '@context': { q: { '@container': null } }, '@value': 'x' }, '"x'],
])('tolerates %s', async (_, value, object) => {
  expect(objectsOf(await read(node({ p: value })))).toEqual([object]);
});

it('refuses a set with properties, wherever it stands', async () => {
  await expect(read(node({ '@set': [], p: 1 }))).rejects.toThrow(/invalid set or list object/);
});

it('refuses contexts that multiply, and long chains of terms', async () => {
  const contexts = new Map(
    times(31, (n) => [
      `urn:c${n}`,
      JSON.stringify({ '@context': n < 30 ? times(2, () => `urn:c${n + 1}`) : {} }),
    ]),
  );
  await expect(read('{"@context":"urn:c0"}', { contexts })).rejects.toMatchObject({ code: 'LIMIT' });
  const chain = Object.fromEntries(times(5000, (n) => [`t${n}`, `t${n + 1}:`]));
  await expect(read(node({}, chain))).rejects.toMatchObject({ code: 'LIMIT' });
});

it('fetches a context whose URL is no valid IRI, as those of npm version ranges are not', async () => {
  const fetch = async () => Response.json({ '@context': VOCAB });
  const [quad] = await parsed('{ "@context": "https://e.example/^4.0.0/context", "p": 1 }', { fetch });
  expect(quad.predicate.value).toBe('urn:p');
});
