import fc from 'fast-check';
import { Writer } from 'n3';
import { expect, it } from 'vitest';
import { rdf } from '../../../src/terms/objects/vocabulary.js';
import { quadLists } from '../../terms/random-terms.js';
import { read, readWithN3, rowOf } from '../documents.js';

const nquads = { format: 'nquads' };
const START = '<urn:s> <urn:p>';

it('reads random documents as n3 does', async () => {
  const lineEnds = fc.constantFrom('\n', '\r\n', '\r', ' # <urn:x> "\\\n', '\n\n\t');
  await fc.assert(
    fc.asyncProperty(quadLists({ graphs: true }), lineEnds, async (quads, lineEnd) => {
      // Inside a triple term n3 writes rdf:type as "a", which N-Quads does not have.
      const text = new Writer({ format: 'N-Quads' })
        .quadsToString(quads)
        .replaceAll(/(<<\( ?\S+) a /g, `$1 <${rdf.type.value}> `)
        .replaceAll('\n', lineEnd);
      const rows = await read(text, nquads);
      expect(rows).toEqual(readWithN3(text, 'N-Quads'));
      expect(rows).toEqual(quads.map(rowOf));
    }),
    { seed: 1 },
  );
});

it.each([
  ['<urn:s><urn:p>"x"<urn:g>.', ['<urn:s', '<urn:p', '"x', '<urn:g']],
  ['_:a.b<urn:p>_:c.', ['_a.b', '<urn:p', '_c', '']],
  [String.raw`<urn:\u0073> <urn:p> "\U0001F600\'\\" .`, ['<urn:s', '<urn:p', '"😀\'\\', '']],
  [`${START} "x"@EN-gb--rtl _:g .`, ['<urn:s', '<urn:p', '@en-gb--rtl x', '_g']],
  [`${START} "x"^^<http://www.w3.org/2001/XMLSchema#string> .`, ['<urn:s', '<urn:p', '"x', '']],
  [`VERSION "1.2"\n${START} <<(_:a<urn:p>_:b)>>.`, ['<urn:s', '<urn:p', '(_a <urn:p _b', '']],
])('reads %j', async (text, row) => {
  expect(await read(text, nquads)).toEqual([row]);
});

it.each([
  ['a literal subject', '"s" <urn:p> <urn:o> .', 1],
  ['a blank predicate', '<urn:s> _:p <urn:o> .', 9],
  ['a relative IRI', `${START} <o> .`, 17],
  ['a space in an IRI', `${START} <urn:a b> .`, 17],
  ['an escaped space in an IRI', String.raw`${START} <urn:\u0020> .`, 17],
  ['an open IRI', `${START} <urn:o .`, 17],
  ['an open string', String.raw`${START} "x\" .`, 17],
  ['an unknown escape', String.raw`${START} "x\q" .`, 19],
  ['an escaped surrogate', String.raw`${START} "\uD800" .`, 18],
  ['a malformed language tag', `${START} "x"@1 .`, 20],
  ['a bare number', `${START} 1 .`, 17],
  ['a missing dot', `${START} <urn:o>`, 24],
  ['a second statement on the line', `${START} <urn:o> . ${START} <urn:o> .`, 27],
  ['an open triple term', `${START} <<( ${START} <urn:o> .`, 45],
])('reports %s with its line and column', async (_, line, column) => {
  const text = `# one\r\n${START} "two" .\r\r\n${line}\n${START} "five" .\n`;
  await expect(read(text, nquads)).rejects.toMatchObject({ code: 'SYNTAX', line: 4, column });
});

it('points from a graph name in N-Triples to N-Quads', async () => {
  await expect(read(`${START} <urn:o> <urn:g> .`, { format: 'nt' })).rejects.toThrow(/nquads/);
});
