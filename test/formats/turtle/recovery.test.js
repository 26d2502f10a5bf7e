import { expect, it } from 'vitest';
import { SLICE_LENGTH } from '../../../src/formats/input/text-slices.js';
import { cut, readSkipping } from '../documents.js';

const PREFIX = '@prefix : <urn:> .\n';
const short = (rows) =>
  rows.map((row) => row.join(' ').replaceAll('<urn:', '').replaceAll('#integer ', '').trim());

it.each([
  ['statements on one line', ':a :p 1 . :b :p <x y> . :c :p 3 .', ['a p 1', 'c p 3'], [2]],
  ['a fault after valid parts', ':a :p 1 ;\n  :q [ :r 2 ] ;\n  :s none:x .\n:b :p 2 .', ['b p 2'], [4]],
  ['a missing comma', ':a :p 1 ;\n  :q :x :y .\n:b :p 2 .', ['b p 2'], [3]],
  ['a missing comma without indentation', ':a :p 1 ;\n:q :x :y .\n:b :p 2 .', ['b p 2'], [3]],
  ['a semicolon for a dot', ':a :p 1 ;\n\n:b :p 2 .', ['b p 2'], [2]],
  ['a subject alone', ':a\n:b\n  :p 2 .', ['b p 2'], [2]],
  ['two faults in a row', ':a :p\n:b :p <x y> .\n:c :p 3 .', ['c p 3'], [2, 3]],
  ['a line break in a string', ':a :p "one\n  two" ;\n  :q 1 .\n:b :p 2 .', ['b p 2'], [2]],
  ['statements in a long string', ':a none:p """\n:x :y :z .\n""" .\n:b :p 2 .', ['b p 2'], [2]],
  ['a long string that is never closed', ':a :p 1 .\n:b :p """\n:x :y :z .', ['a p 1'], [3]],
  ['a dot in brackets', ':a :p [ :q 1 .\n  :r 2 ] .\n:b :p 2 .', ['b p 2'], [2]],
  [
    'a prefix that is declared again badly',
    '@prefix : <a b> .\n:a :p 1 .\n<urn:b> <urn:p> 2 .',
    ['b p 2'],
    [2, 3],
  ],
  ['a prefix without its dot', '@prefix x: <urn:x>\nx:a :p 1 .', ['xa p 1'], [2]],
  ['a prefix without its IRI', '@prefix x:\n<urn:a> :p 1 .\nx:b :p 2 .', ['a p 1'], [2, 4]],
  [
    'a base that is declared again badly',
    'BASE <urn:a>\nBASE <a b>\n<#c> :p 1 .\n:b :p 2 .',
    ['b p 2'],
    [3, 4],
  ],
  ['a bad graph name', '<a b> {\n:a :p 1 .\n}\n:g { :b :p 2 }', ['b p 2 g'], [2]],
  ['a fault that ends a graph', ':g { :a :p 1 . :b :p } :c :p 3 .', ['a p 1 g', 'c p 3'], [2]],
  ['a graph that is not closed', ':g { :a :p 1 .\n:h { :b :p 2 }', ['a p 1 g', 'b p 2 h'], [3]],
  ['a graph that is cut off', ':g { :a :p 1 .\n:b :p 2', ['a p 1 g'], [3, 3]],
  ['a brace that is never closed', ':a :p { 1 .\n:b :p 2 .', [], [2, 2]],
])('recovers from %s', async (_, text, rows, lines) => {
  for (const input of [PREFIX + text, cut(PREFIX + text, [1])]) {
    const found = await readSkipping(input, { format: 'trig' });
    expect([short(found.rows), found.lines]).toEqual([rows, lines]);
  }
});

it('takes back, or keeps, all of a statement that spans several slices', async () => {
  const objects = Array.from({ length: SLICE_LENGTH }, (_, at) => at).join(', ');
  const { rows, lines } = await readSkipping(`${PREFIX}:a :p ${objects}, <x y> .\n:b :p ${objects} .`);
  expect([rows.length, lines]).toEqual([SLICE_LENGTH, [2]]);
  expect(short([rows[0], rows.at(-1)])).toEqual(['b p 0', `b p ${SLICE_LENGTH - 1}`]);
});

it('reads the Turtle in a Notation3 file, and asserts nothing from its rules', async () => {
  const text = `${PREFIX}:a :p 1 .\n{ :x :p 1 . :y :p 1 } => { :z :p 1 } .\n:a = :b .\n:b :p 2 .`;
  const { rows, reports } = await readSkipping(text, { fileName: 'rules.n3' });
  expect(short(rows)).toEqual(['a p 1', 'b p 2']);
  expect(reports.map(({ message }) => /^Line (\d).*Notation3/.exec(message)[1])).toEqual(['3', '4']);
});

it.each([
  [
    'a bad first line of N-Quads',
    '<a b> <urn:p> "1" <urn:g> .\n<urn:b> <urn:p> <urn:o> <urn:g> .',
    ['b p o g'],
    [1],
  ],
  ['more after the dot', '<urn:a> <urn:p> "1" . x\n<urn:b> <urn:p> <urn:o> <urn:g> .', ['b p o g'], [1]],
  [
    'a bad first statement of Turtle',
    '<a b> <urn:p> 1 ;\n  <urn:q> 1 .\n<urn:b> <urn:p> 2 .',
    ['b p 2'],
    [1],
  ],
  ['a first line that looks like a path', 'dump.log\n<urn:b> <urn:p> <urn:o> .', ['b p o'], [1]],
  [
    'a long string that is never closed',
    '<urn:a> <urn:p> """1" .\n<urn:b> <urn:p> <urn:o> .',
    ['b p o'],
    [1],
  ],
  ['a bad first directive', '@prefix x <urn:> .\n@prefix : <urn:> .\n:b :p 2 .', ['b p 2'], [1]],
])('tells the format in spite of %s', async (_, text, rows, lines) => {
  for (const input of [text, cut(text, [3])]) {
    const found = await readSkipping(input);
    expect([short(found.rows), found.lines]).toEqual([rows, lines]);
  }
});

it('reads or reports a document that is cut off anywhere', async () => {
  const text = `VERSION "1.2" @version '1.2' . BASE <urn:> ${PREFIX}GRAPH _:g { [] a <<( :a :b "c"@en )>>, """d"""^^:e ~ {| :f ( -1.5e3 ) |} }`;
  const outcomes = new Set();
  for (let length = 0; length <= text.length; length++) {
    const { rows, lines } = await readSkipping(text.slice(0, length), { format: 'trig' });
    outcomes.add(rows.length > 0 ? `whole at ${length}` : lines.length > 0 ? 'reported' : 'empty');
  }
  expect([...outcomes]).toEqual(['empty', 'reported', `whole at ${text.length}`]);
});
