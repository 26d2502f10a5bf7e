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

it('tells a language tag from the directive of the same name', async () => {
  const text = `VERSION "1.2" @version "1.2" . ${PREFIX}:s :p "a"@version, "b"@version--rtl, "c"@base, "d"@prefix .`;
  const objects = (await read(text, turtle)).map((row) => row[2]);
  expect(objects).toEqual(['@version a', '@version--rtl b', '@base c', '@prefix d']);
});

it('reads empty brackets and comments in a triple term, and a list after it', async () => {
  const rows = await read(`${PREFIX}:s :p <<( [] :p # note\n <<( :s :p [ ] )>> )>>, () .`, turtle);
  expect(rows.map((row) => row[2])).toEqual([
    expect.stringMatching(/^\(_\S+ <urn:p \(<urn:s <urn:p _\S+$/),
    `${RDF}nil`,
  ]);
});

it('takes no notice of a comment after BASE', async () => {
  expect(await read('BASE # note\n<http://e/> <s> <p> <o> .', turtle)).toEqual([
    ['<http://e/s', '<http://e/p', '<http://e/o', ''],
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
  ['a list in a triple term', ':s :p <<( :s :p () )>> .'],
  ['a property list in a triple term', ':s :p <<( [ :q 1 ] :p :o )>> .'],
  ['a reified triple in a triple term', ':s :p <<( :s :p <<( << :s :p :o >> :p :o )>> )>> .'],
  ['an annotation in a triple term', ':s :p <<( :s :p :o {| :q 1 |} )>> .'],
  ['a reifier in a triple term', ':s :p <<( :s :p :o ~ :r )>> .'],
  ['two objects in a triple term', ':s :p <<( :s :p :o, :q )>> .'],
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

it('keeps nested reified triples in their graph, which one of them may end', async () => {
  const rows = await read(`${PREFIX}:g { << :a :b << :c :d :e >> >> }`, { format: 'trig' });
  expect(rows.map((row) => row[3])).toEqual(['<urn:g', '<urn:g']);
});

it.each([
  [':s :p :o\n\n:t :p :o .', 2, /Expected ".", ";" or "," before ":t" on line 4/],
  [':s :p """one\ntwo \\x""" .', 3, /\\x is not a valid escape/],
  [':s :p <urn:o .\n:t :p <urn:o> .', 2, /no closing ">" before the end of the line/],
  ['@prefix x: <urn:x>\n:s :p :o .', 2, /must end in "."/],
])('blames the line that has the fault in %j', async (text, line, message) => {
  await expect(read(PREFIX + text, turtle)).rejects.toMatchObject({
    line,
    message: expect.stringMatching(message),
  });
});

it('reads brackets that nest up to the limit', async () => {
  const nested = (depth) => `${PREFIX}:s :p ${'[ :p '.repeat(depth)}1${']'.repeat(depth)} .`;
  expect((await read(nested(100_000), turtle)).length).toBe(100_001);
  await expect(read(nested(100_001), turtle)).rejects.toMatchObject({ code: 'LIMIT' });
});

it('follows a prefix that is declared again', async () => {
  const rows = await read(`${PREFIX}:s :p :o . PREFIX : <urn:x> :s :p :o .`, turtle);
  expect(rows.map(([subject]) => subject)).toEqual(['<urn:s', '<urn:xs']);
});
