import { expect, it } from 'vitest';
import { read } from '../documents.js';

const turtle = { format: 'turtle' };
const PREFIX = '@prefix : <urn:> .\n';
const RDF = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#';

it('reads abbreviations, and keeps lexical forms', async () => {
  const rows = await read(
    `${PREFIX}:s a :T; :p 07, 1.50, 1E0, true, '''a\n"b''', "x"@EN--ltr, "y"^^:d .`,
    turtle,
  );
  expect(rows[0]).toEqual(['<urn:s', `${RDF}type`, '<urn:T', '']);
  expect(rows.slice(1).map((row) => row[2])).toEqual([
    '#integer 07',
    '#decimal 1.50',
    '#double 1E0',
    '#boolean true',
    '"a\n"b',
    '@en--ltr x',
    '^urn:d y',
  ]);
});

it('reads a list as a chain of blank nodes', async () => {
  const rows = await read(`${PREFIX}:s :p ("x"@fr 1) .`, turtle);
  const objectOf = (subject, predicate) => rows.find(([s, p]) => s === subject && p === predicate)[2];
  const first = objectOf('<urn:s', '<urn:p');
  const second = objectOf(first, `${RDF}rest`);
  expect([first, second].map((node) => objectOf(node, `${RDF}first`))).toEqual(['@fr x', '#integer 1']);
  expect(objectOf(second, `${RDF}rest`)).toBe(`${RDF}nil`);
});

it('reads an annotation as a reifier of the triple', async () => {
  expect(await read(`${PREFIX}:s :p :o ~ :r {| :q 1 |} .`, turtle).then((rows) => rows.sort())).toEqual([
    ['<urn:r', `${RDF}reifies`, '(<urn:s <urn:p <urn:o', ''],
    ['<urn:r', '<urn:q', '#integer 1', ''],
    ['<urn:s', '<urn:p', '<urn:o', ''],
  ]);
});

it('resolves against the base in force, and leaves absolute IRIs alone', async () => {
  const text = '<a> <#p> <http://e/../x> . BASE <c/> PREFIX n: <../d#> <> n:p "1"^^<t> .';
  expect(await read(text, { ...turtle, baseIri: 'http://e/b/doc' })).toEqual([
    ['<http://e/b/a', '<http://e/b/doc#p', '<http://e/../x', ''],
    ['<http://e/b/c/', '<http://e/b/d#p', '^http://e/b/c/t 1', ''],
  ]);
});

it.each([
  ['an unknown prefix', ':s x:p :o .'],
  ['a relative IRI without a base', ':s :p <o> .'],
  ['a literal subject', '"s" :p :o .'],
  ['a triple term as subject', '<<( :s :p :o )>> :p :o .'],
  ['a literal subject in a triple term', ':s :p <<( 1 :p :o )>> .'],
  ['a variable', ':s :p ?o .'],
  ['a graph', ':g { :s :p :o }'],
  ['a bracket left open', ':s :p [ :q :o .'],
  ['a statement that is cut off', ':s :p :o ;'],
  ['a string that is cut off', ':s :p "abc'],
  ['an escaped surrogate', String.raw`:s :p "\uD800" .`],
  ['an escaped surrogate in an IRI', String.raw`:s :p <urn:\uDC00> .`],
  ['an escaped space in an IRI', String.raw`:s :p <urn:\u0020> .`],
  ['a language string without a tag', `:s :p "x"^^${RDF}langString> .`],
  ['a language tag that is too long', ':s :p "x"@abcdefghi .'],
])('reports %s with its line', async (_, line) => {
  const text = `${PREFIX}:s :p """two\nthree""" .\r\n${line}`;
  await expect(read(text, turtle)).rejects.toMatchObject({ code: 'SYNTAX', line: 4 });
});
